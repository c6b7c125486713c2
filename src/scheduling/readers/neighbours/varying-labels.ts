// A pod set has one set of labels, so a constraint that tells its pods apart, as by their index, cannot be judged.
import type { PodAffinity, PodAffinityTerm, PodSpec, TopologySpreadConstraint } from '../../../imports/types';
import type { PodSet } from '../../model/workload';
import { listed } from '../../model/wording';

type Constraint = Pick<PodAffinityTerm | TopologySpreadConstraint, 'labelSelector' | 'matchLabelKeys'> &
  Pick<PodAffinityTerm, 'mismatchLabelKeys'>;

function keysOf({ labelSelector, matchLabelKeys = [], mismatchLabelKeys = [] }: Constraint): string[] {
  const { matchLabels = {}, matchExpressions = [] } = labelSelector ?? {};
  const selected = [...Object.keys(matchLabels), ...matchExpressions.map(({ key }) => key)];
  return [...selected, ...matchLabelKeys, ...mismatchLabelKeys];
}

function hardConstraints({ affinity, topologySpreadConstraints = [] }: PodSpec): Constraint[] {
  return [
    ...(affinity?.podAffinity?.requiredDuringSchedulingIgnoredDuringExecution ?? []),
    ...(affinity?.podAntiAffinity?.requiredDuringSchedulingIgnoredDuringExecution ?? []),
    ...topologySpreadConstraints.filter(({ whenUnsatisfiable }) => whenUnsatisfiable === 'DoNotSchedule'),
  ];
}

/** Each list is cut at its first such constraint, so that the indexes of the rest still lead to the user's lines. */
function without(pod: PodSpec, dropped: readonly Constraint[]): PodSpec {
  const cut = <T extends Constraint>(list: readonly T[] | undefined): readonly T[] | undefined => {
    const first = list?.findIndex((each) => dropped.includes(each)) ?? -1;
    return first < 0 ? list : list?.slice(0, first);
  };
  const cutTerms = (terms: PodAffinity | undefined): PodAffinity | undefined =>
    terms && {
      ...terms,
      requiredDuringSchedulingIgnoredDuringExecution: cut(terms.requiredDuringSchedulingIgnoredDuringExecution),
    };
  const { affinity } = pod;
  return {
    ...pod,
    affinity: affinity && {
      ...affinity,
      podAffinity: cutTerms(affinity.podAffinity),
      podAntiAffinity: cutTerms(affinity.podAntiAffinity),
    },
    topologySpreadConstraints: cut(pod.topologySpreadConstraints),
  };
}

/** The pods without their constraints on these labels, and a reason if they had any. */
export function withoutConstraintsOn(keys: readonly string[], pods: PodSet): { pods: PodSet; unchecked: string[] } {
  const { template } = pods;
  const { spec } = template.value;
  const varyingIn = (constraint: Constraint): string[] => keysOf(constraint).filter((key) => keys.includes(key));
  const dropped = spec ? hardConstraints(spec).filter((constraint) => varyingIn(constraint).length > 0) : [];
  if (!spec || dropped.length === 0) return { pods, unchecked: [] };
  const used = listed(new Set(dropped.flatMap(varyingIn)));
  return {
    pods: { ...pods, template: template.holding({ ...template.value, spec: without(spec, dropped) }) },
    unchecked: [`the affinity or spread of \`${pods.name}\` rests on ${used}, whose value differs from pod to pod`],
  };
}
