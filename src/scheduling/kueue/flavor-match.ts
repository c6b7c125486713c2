// Whether a flavor may serve a pod set at all, whatever its quota.
import type { PodSpec } from '../../imports/types';
import { anyOf, type Match, matchRequirements, requiredTerms } from '../kubernetes/node-affinity';
import { blockingTaints, describeTaint, describeTolerationFor } from '../kubernetes/taints';
import type { Note } from '../model/finding';
import { describeLabels, entryOf, type Labels, type Requirement } from '../model/labels';
import { holdsUnresolved, isUnresolved } from '../model/unresolved';
import { listed } from '../model/wording';
import type { Scope } from '../scope';
import type { Cause } from './cause';
import type { ActiveQueue, Flavor, FlavorGroup } from './cluster-queue';
import { comparisonFinding, malformedComparisons } from './comparisons';
import type { Demand } from './demand';
import { topologyObjection } from './topology';

/** From the farthest miss to the nearest: a flavor that the selector matches is the one that the author meant. */
export const OBJECTION_KINDS = ['labels', 'taints', 'topology'] as const;

export interface Objection {
  readonly kind: (typeof OBJECTION_KINDS)[number];
  readonly demand: Demand;
  /** Whether it rests on a value that is not known yet. */
  readonly isUnsure: boolean;
  /** Whether Kueue gives up on the pod set here, and tries no later flavor. */
  readonly isFatal?: boolean;
  /** One line on this flavor. */
  readonly note: () => Note;
  /** The finding, for when this is what stops the pod set. */
  readonly cause: (notes: readonly Note[]) => Cause;
}

export function objectionTo(
  flavor: Flavor,
  group: FlavorGroup,
  demand: Demand,
  queue: ActiveQueue,
  scope: Scope,
): Objection | undefined {
  const byLabels = labelObjection(flavor, demand, queue);
  const earlier = (): Objection | undefined =>
    taintObjection(flavor, demand, queue) ??
    (scope.target.gateIsOn('TopologyAwareScheduling') ? topologyMismatch(flavor, group, demand, queue) : undefined);
  // Kueue reads the affinity last, so it stumbles only on a flavor that nothing else rules out.
  return byLabels?.isFatal ? (earlier() ?? byLabels) : (byLabels ?? earlier());
}

/** Kueue drops every key that the flavor does not have, so a term that is left empty matches. */
function matchLabels(requirements: readonly Requirement[], labels: Labels): Match {
  const known = requirements.filter(({ key }) => entryOf(labels, key) !== undefined);
  return known.length === 0 ? 'yes' : matchRequirements(known, { labels, openLabel: () => undefined });
}

function matchAffinity(pod: PodSpec, labels: Labels): Match {
  const terms = requiredTerms(pod) ?? [];
  return terms.length === 0
    ? 'yes'
    : anyOf(terms.map(({ matchExpressions = [] }) => matchLabels(matchExpressions, labels)));
}

function labelObjection(flavor: Flavor, demand: Demand, queue: ActiveQueue): Objection | undefined {
  const { pod, podSet } = demand;
  const labels = flavor.spec.value?.nodeLabels ?? {};
  const clashes = Object.entries(pod.nodeSelector ?? {}).filter(
    ([key, value]) => (entryOf(labels, key) ?? value) !== value,
  );
  const byAffinity = matchAffinity(pod, labels);
  if (clashes.length === 0 && byAffinity === 'yes') return undefined;

  const sureClash = clashes.find(([key, value]) => !isUnresolved(value) && !isUnresolved(labels[key]));
  const clash = sureClash ?? (byAffinity === 'no' ? undefined : clashes[0]);
  const subject = clash ? `the selector \`${clash[0]}=${clash[1]}\`` : 'the node affinity';
  const spec = podSet.template.get('spec');
  const isByAffinityAlone = clashes.length === 0 && byAffinity === 'no';
  const malformed =
    isByAffinityAlone && malformedComparisons(pod).find(({ key }) => entryOf(labels, key) !== undefined);
  if (malformed) return malformedObjection(malformed, flavor, demand);
  return {
    kind: 'labels',
    demand,
    isUnsure: sureClash === undefined && byAffinity !== 'no',
    note: () => ({
      text: `flavor \`${flavor.name}\` has ${describeLabels(labels)}, which ${subject} rules out`,
      at: flavor.spec.get('nodeLabels'),
    }),
    cause: (notes) => ({
      rule: 'unmatched-flavor',
      finding: {
        at: clash ? spec.at('nodeSelector', clash[0]) : spec.at('affinity', 'nodeAffinity'),
        message: `${subject} of \`${podSet.pods.name}\` rules out every flavor of ${queue.title} that could serve it`,
        notes,
        help: `select the labels of a flavor (\`${flavor.name}\` has ${describeLabels(labels)}), or add a flavor for the nodes that you mean`,
      },
    }),
  };
}

function malformedObjection(comparison: Requirement, flavor: Flavor, demand: Demand): Objection {
  return {
    kind: 'labels',
    demand,
    isUnsure: false,
    isFatal: true,
    note: () =>
      `Kueue fails on flavor \`${flavor.name}\`, which has the label \`${comparison.key}\`, and tries no later one`,
    cause: (notes) => ({
      rule: 'unmatched-flavor',
      finding: { ...comparisonFinding(comparison, demand.podSet), notes },
    }),
  };
}

function taintObjection(flavor: Flavor, demand: Demand, queue: ActiveQueue): Objection | undefined {
  const { nodeTaints = [], tolerations: own = [] } = flavor.spec.value ?? {};
  if (nodeTaints.length === 0) return undefined;
  const tolerations = [...(demand.pod.tolerations ?? []), ...own];
  const blocking = blockingTaints(nodeTaints, tolerations);
  if (blocking.length === 0) return undefined;
  return {
    kind: 'taints',
    demand,
    isUnsure: holdsUnresolved([blocking, tolerations]),
    note: () => ({
      text: `flavor \`${flavor.name}\` is tainted with ${listed(blocking.map(describeTaint))}`,
      at: flavor.spec.get('nodeTaints'),
    }),
    cause: (notes) => ({
      rule: 'untolerated-flavor-taint',
      finding: {
        at: demand.podSet.template.at('spec', 'tolerations'),
        message: `\`${demand.podSet.pods.name}\` does not tolerate the taints of any flavor of ${queue.title} that could serve it`,
        notes,
        help: `add the toleration ${blocking.map(describeTolerationFor).join(' and ')} to the pods, or to flavor \`${flavor.name}\``,
      },
    }),
  };
}

function topologyMismatch(
  flavor: Flavor,
  group: FlavorGroup,
  demand: Demand,
  queue: ActiveQueue,
): Objection | undefined {
  // A flavor of quota alone, such as for `pods`, needs no topology.
  if (!flavor.topology && !group.resources.some((resource) => demand.requests.has(resource))) return undefined;
  const finding = topologyObjection(demand.podSet, flavor, queue.hasOnlyTopologies);
  if (finding === undefined) return undefined;
  return {
    kind: 'topology',
    demand,
    isUnsure: holdsUnresolved([finding.at.value ?? '', flavor.topology?.body.spec]),
    note: () => finding.message,
    cause: (notes) => ({
      rule: 'unavailable-topology',
      finding: {
        ...finding,
        notes: [...(finding.notes ?? []), ...new Set(notes.filter((note) => note !== finding.message))],
      },
    }),
  };
}
