import type { Pod } from '../../model/builtin-kinds';
import type { Manifest } from '../../model/manifest';
import { groupBy } from '../../model/memoize';
import { dns1123LabelFault } from '../../model/names';
import type { PodSet, Workload } from '../../model/workload';
import type { Reader } from '../reader';
import { assemble, type Part } from './assemble';
import { barePodsOf, GROUP_COUNT_ANNOTATION, type PodGroup, podGroupsOf, shapeOf } from './pod-group';

type Pods = PodGroup['pods'];

function podsLike(pod: Manifest<Pod>): PodSet {
  const { metadata, spec } = pod.body;
  return { name: 'main', count: 1, countField: pod.root.get('spec'), template: pod.root.holding({ metadata, spec }) };
}

function finishes({ body }: Manifest<Pod>): boolean {
  return body.spec.restartPolicy === 'Never' || body.spec.restartPolicy === 'OnFailure';
}

function differingLabels([first, ...rest]: Pods): string[] {
  const keys = new Set([first, ...rest].flatMap((pod) => Object.keys(pod.labels.value ?? {})));
  return [...keys].filter((key) => rest.some((pod) => pod.label(key) !== first.label(key)));
}

function doubtsAbout({ pods, total, isFast }: PodGroup, shapes: number): string[] {
  if (shapes > 1 && isFast)
    return ['fast admission reserves room as if every pod were like the first that Kueue meets'];
  if (shapes > 1 && pods.length > total) return ['which of its extra pods Kueue deletes depends on their age'];
  return pods.length < total && !isFast ? [`only ${pods.length} of the ${total} pods of its group could be read`] : [];
}

/** Kueue names each pod set by a hash of its shape. Here it is named after its first pod, which users can find. */
function groupWorkload(group: PodGroup): Workload {
  const { pods, total, isFast } = group;
  const [first, ...members] = pods;
  const shapes = [...groupBy(pods, shapeOf).values()];
  const extra = Math.max(0, pods.length - total);
  const parts = shapes.map(([pod, ...alike], index): Part => {
    const isUsable = !dns1123LabelFault(pod.name) && !shapes.slice(0, index).some(([{ name }]) => name === pod.name);
    // Only the pods that are left whichever of them Kueue deletes as extra.
    const count = isFast && shapes.length === 1 ? total : alike.length + 1 - extra;
    return {
      ...podsLike(pod),
      name: isUsable ? pod.name : `shape-${index + 1}`,
      count,
      countField: pod.annotations.at(GROUP_COUNT_ANNOTATION),
      queued: count > 0 && {},
    };
  });
  return assemble(first, {
    members,
    parts,
    finishes: pods.every(finishes),
    varyingLabels: shapes.flatMap(differingLabels),
    unchecked: doubtsAbout(group, shapes.length),
  });
}

export function lonePod(pod: Manifest<Pod>): Workload {
  return assemble(pod, { parts: [podsLike(pod)], finishes: finishes(pod) });
}

export const podReader: Reader = {
  kinds: ['Pod'],
  read(scope) {
    const groups = podGroupsOf(scope);
    const grouped = new Set(groups.flatMap(({ pods }) => pods));
    const single = barePodsOf(scope).filter((pod) => !grouped.has(pod));
    return [...single.map(lonePod), ...groups.map(groupWorkload)];
  },
};
