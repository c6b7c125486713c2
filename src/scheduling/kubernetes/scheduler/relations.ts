// Required pod affinity, anti-affinity and spread, resolved against the pods of one workload.
import type { LabelSelector, PodAffinityTerm, TopologySpreadConstraint } from '../../../imports/types';
import type { Field } from '../../model/field';
import { asRequirements, entryOf, type Labels, type Requirement, selectorMatches } from '../../model/labels';
import { holdsUnresolved } from '../../model/unresolved';
import type { PodSet } from '../../model/workload';
import { workloadsOf } from '../../readers';
import type { Scope } from '../../scope';
import type { Demand } from './demands';

export type RelationKind = 'affinity' | 'anti-affinity' | 'spread';

/** One term or constraint that the scheduler filters on. */
export interface Relation {
  readonly kind: RelationKind;
  readonly owner: Demand;
  readonly field: Field<PodAffinityTerm & Partial<TopologySpreadConstraint>>;
  readonly key: string;
  /** With `matchLabelKeys` and `mismatchLabelKeys` merged in. */
  readonly selector: LabelSelector | undefined;
  /** The pods that it counts. For affinity, those that meet all the owner's terms at once. */
  readonly matched: readonly Demand[];
  /** Set when the manifests do not show which pods it counts. It is then left out of the search. */
  readonly doubt?: string;
}

const REQUIRED = 'requiredDuringSchedulingIgnoredDuringExecution';
const NAMESPACE_LABEL = 'kubernetes.io/metadata.name';

/** Controllers add labels under these prefixes, some with a value for each pod. */
const CONTROLLER_LABEL =
  /^([^/]*\.)?(ray\.io|kubeflow\.org|k8s\.io|x-k8s\.io|(batch|apps|statefulset)\.kubernetes\.io)\//;
/** These have one value for all the pods of a new workload. */
const REVISION_LABELS = ['pod-template-hash', 'controller-revision-hash'];

function labelsOf({ template }: PodSet): Labels {
  return template.value.metadata?.labels ?? {};
}

/** The relations among pods that run at one time. A pod that names its node never meets the scheduler. */
export function relationsOf(demands: readonly Demand[], scope: Scope): Relation[] {
  return demands
    .filter(({ pod }) => !pod.nodeName && (pod.affinity ?? pod.topologySpreadConstraints))
    .flatMap((owner) => {
      const spec = owner.podSet.template.get('spec');
      const read = (kind: RelationKind, fields: readonly Relation['field'][]): Relation[] =>
        fields.map((field) => relationOf(kind, owner, field, demands, scope));
      const affinities = read('affinity', spec.get('affinity').get('podAffinity').get(REQUIRED).items());
      const meetAll = demands.filter((demand) => affinities.every(({ matched }) => matched.includes(demand)));
      const doubt = affinities.find((relation) => relation.doubt)?.doubt;
      const constraints = spec.get('topologySpreadConstraints').items();
      return [
        ...affinities.map((relation) => ({ ...relation, matched: meetAll, doubt })),
        ...read('anti-affinity', spec.get('affinity').get('podAntiAffinity').get(REQUIRED).items()),
        ...read(
          'spread',
          constraints.filter(({ value }) => value.whenUnsatisfiable === 'DoNotSchedule'),
        ),
      ];
    });
}

function relationOf(
  kind: RelationKind,
  owner: Demand,
  field: Relation['field'],
  demands: readonly Demand[],
  scope: Scope,
): Relation {
  const term = field.value;
  const selector = mergedSelector(term, labelsOf(owner.podSet));
  const covered = coversNamespace(term, owner.workload.manifest.namespace, scope);
  const countsNone = !covered || (kind === 'spread' && requirementsOf(selector).length === 0);
  const matched = demands.filter(
    ({ podSet, pod }) =>
      !countsNone && !(pod.nodeName && kind === 'anti-affinity') && selectorMatches(selector, labelsOf(podSet)),
  );
  const unknown =
    covered === undefined
      ? "its namespace's labels"
      : (unresolvedPart(term, demands) ?? unknownLabel(term, owner, demands));
  const doubt =
    unknown && `the ${kind} of \`${owner.podSet.name}\` depends on ${unknown}, which the manifests do not show`;
  return { kind, owner, field, key: term.topologyKey, selector, matched, doubt };
}

function requirementsOf(selector: LabelSelector | undefined): Requirement[] {
  return [...asRequirements(selector?.matchLabels), ...(selector?.matchExpressions ?? [])];
}

function mergedSelector(term: PodAffinityTerm, own: Labels): LabelSelector | undefined {
  const fromKeys = (operator: string, keys: readonly string[] = []): Requirement[] =>
    keys.flatMap((key) => {
      const value = entryOf(own, key);
      return value === undefined ? [] : [{ key, operator, values: [value] }];
    });
  const added = [...fromKeys('In', term.matchLabelKeys), ...fromKeys('NotIn', term.mismatchLabelKeys)];
  return term.labelSelector && { matchExpressions: [...requirementsOf(term.labelSelector), ...added] };
}

function unresolvedPart(term: PodAffinityTerm, demands: readonly Demand[]): string | undefined {
  const keys = requirementsOf(term.labelSelector).map(({ key }) => key);
  const values = demands.map(({ podSet }) => keys.map((key) => entryOf(labelsOf(podSet), key)));
  return holdsUnresolved([term, values]) ? 'a value that is set at deployment' : undefined;
}

function unknownLabel(term: PodAffinityTerm, owner: Demand, demands: readonly Demand[]): string | undefined {
  const lacks = ({ podSet }: Demand, key: string): boolean => entryOf(labelsOf(podSet), key) === undefined;
  const isRevision = (key: string): boolean => REVISION_LABELS.includes(key);
  // A controller's label may differ from one copy of the workload to the next.
  const isOpen = (key: string): boolean =>
    CONTROLLER_LABEL.test(key) && (lacks(owner, key) || owner.workload.copies > 1);
  const key =
    term.matchLabelKeys?.find(isOpen) ??
    term.mismatchLabelKeys?.find((each) => isOpen(each) || isRevision(each)) ??
    requirementsOf(term.labelSelector)
      .map((requirement) => requirement.key)
      .find((each) => (CONTROLLER_LABEL.test(each) || isRevision(each)) && demands.every((pods) => lacks(pods, each)));
  return key && `the label \`${key}\``;
}

/** Whether a term looks at its own pod's namespace. Undefined when that turns on labels that are not in view. */
function coversNamespace(term: PodAffinityTerm, namespace: string, scope: Scope): boolean | undefined {
  const { namespaces = [], namespaceSelector } = term;
  if (namespaces.includes(namespace)) return true;
  if (namespaceSelector === undefined) return namespaces.length === 0;
  const declared = scope.find('Namespace', namespace);
  if (!declared && requirementsOf(namespaceSelector).some(({ key }) => key !== NAMESPACE_LABEL)) return undefined;
  return selectorMatches(namespaceSelector, { ...declared?.labels.value, [NAMESPACE_LABEL]: namespace });
}

/** Whether a pod in view, other than those that the relation already counts, has the labels that it looks for. */
export function hasOutsideMatch({ owner, selector, matched, field }: Relation, scope: Scope): boolean {
  const { namespaces = [], namespaceSelector } = field.value;
  const visible = namespaces.length > 0 ? namespaces : [owner.workload.manifest.namespace];
  const counted = new Set(matched.filter(({ count }) => count > 0).map(({ podSet }) => podSet.template));
  const templates = [
    ...workloadsOf(scope).flatMap(({ podSets }) => podSets.map(({ template }) => template)),
    ...scope.all('DaemonSet').map(({ root }) => root.get('spec').get('template')),
  ];
  return templates.some(
    (template) =>
      !counted.has(template) &&
      (namespaceSelector !== undefined || visible.includes(template.manifest.namespace)) &&
      selectorMatches(selector, template.value.metadata?.labels),
  );
}

/** An affinity that none of the workload's own pods meets, and that some other pod could. */
export function looksOutside({ kind, selector, matched, owner }: Relation): boolean {
  return kind === 'affinity' && selector !== undefined && matched.every((pods) => pods.count === 0 && pods !== owner);
}
