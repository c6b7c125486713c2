import type { NodeSelectorTerm, PodAffinityTerm, PodSpec } from '../../../imports/types';
import { trialOf } from '../../kubernetes/placement';
import { hasLabel } from '../../kubernetes/scheduler/cluster';
import type { Schedule } from '../../kubernetes/scheduler/schedule';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { HOSTNAME_LABEL, parseInt64 } from '../../model/labels';
import { didYouMean } from '../../model/spelling';
import { workloadsOf } from '../../readers';
import { avoiding, rayCluster } from '../examples';
import { defineRule } from '../rule';

const REQUIRED = 'requiredDuringSchedulingIgnoredDuringExecution';
const PREFERRED = 'preferredDuringSchedulingIgnoredDuringExecution';

export const ineffectiveAffinity = defineRule({
  id: 'ineffective-affinity',
  severity: 'warning',
  stage: 'advice',
  summary: 'An affinity term or spread constraint is valid, and can never do what it says.',
  explanation: `The API server accepts each of these.

- An anti-affinity or spread constraint with no \`labelSelector\` counts no pods, so it keeps none apart.
- An anti-affinity does not bind on nodes that lack its \`topologyKey\`.
- A required node affinity term that is empty matches no node, and so does one whose \`Gt\` or \`Lt\` has no integer.
  In a preferred term, such a comparison makes the scheduler fail whenever it has two nodes to choose from.`,
  example: () => ({
    bad: [rayCluster({ workers: { pod: avoiding(HOSTNAME_LABEL, { labelSelector: undefined }) } })],
    good: [rayCluster({ workers: { pod: avoiding(HOSTNAME_LABEL) } })],
  }),
  *check(scope) {
    for (const workload of workloadsOf(scope)) {
      const { schedules } = trialOf(workload, scope);
      // Pods that have no node have a finding of their own.
      if (schedules.some(({ obstacles }) => obstacles.length > 0)) continue;
      const specs = workload.podSets.map(({ template }) => template.get('spec'));
      const findings = [
        ...specs.filter(({ value }) => value?.affinity ?? value?.topologySpreadConstraints).flatMap(idleTerms),
        ...(scope.target.partialInventory ? [] : schedules.flatMap(keysOfNoNode)),
      ];
      // Pod sets may share a template.
      yield* new Map(findings.map((finding) => [finding.at.path.join(), finding])).values();
    }
  },
});

function idleTerms(spec: Field<PodSpec | undefined>): Finding[] {
  const [nodes, apart] = [spec.get('affinity').get('nodeAffinity'), spec.get('affinity').get('podAntiAffinity')];
  const required = nodes.get(REQUIRED).get('nodeSelectorTerms').items();
  const preferred = nodes.get(PREFERRED).items();
  const separating: Field<PodAffinityTerm>[] = [
    ...apart.get(REQUIRED).items(),
    ...apart
      .get(PREFERRED)
      .items()
      .map((term) => term.get('podAffinityTerm')),
    ...spec.get('topologySpreadConstraints').items(),
  ];
  return [
    ...required
      .filter(({ value }) => !value.matchExpressions?.length && !value.matchFields?.length)
      .map((at) => ({ at, message: 'an empty term matches no node', help: 'remove it, or give it an expression' })),
    ...[...required, ...preferred.map((term) => term.get('preference'))].flatMap(comparisonsWithText),
    ...separating
      .filter(({ value }) => value.labelSelector === undefined)
      .map((at) => ({
        at,
        message: 'with no `labelSelector`, this counts no pods and keeps none apart',
        help: 'add a `labelSelector` for the labels of the pods',
      })),
  ];
}

function comparisonsWithText(term: Field<NodeSelectorTerm>): Finding[] {
  return term
    .get('matchExpressions')
    .items()
    .filter(({ value }) => ['Gt', 'Lt'].includes(value.operator) && parseInt64(value.values?.[0]) === undefined)
    .map((at) => ({
      at: at.get('values'),
      message: `\`${at.value.operator}\` compares integers, so \`${at.value.values?.[0]}\` matches no node`,
      help: "give a plain integer, in the unit of the node's label",
    }));
}

function keysOfNoNode({ layout: { relations, cluster } }: Schedule): Finding[] {
  return relations
    .filter(
      ({ kind, key }) => kind === 'anti-affinity' && cluster.groups.every((group) => hasLabel(group, key) === 'no'),
    )
    .map(({ field, key }) => ({
      at: field.get('topologyKey'),
      message: `no node has the label \`${key}\`, so this anti-affinity keeps no pods apart`,
      help:
        didYouMean(key, new Set(cluster.groups.flatMap(({ labels }) => Object.keys(labels)))) ??
        `use a label that the nodes have, such as \`${HOSTNAME_LABEL}\``,
    }));
}
