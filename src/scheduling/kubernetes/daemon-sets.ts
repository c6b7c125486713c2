import type { PodSpec, Toleration } from '../../imports/types';
import type { DaemonSet } from '../model/builtin-kinds';
import type { Manifest } from '../model/manifest';
import { memoize } from '../model/memoize';
import { allocatableOf, type NodeGroup } from '../model/node-group';
import { UNIT } from '../model/quantity';
import { NO_RESOURCES, type Resources, sumResources } from '../model/resources';
import type { Scope } from '../scope';
import { inForce } from './in-force';
import { admittedPod } from './namespace-policy';
import { selectsNodes } from './node-affinity';
import { podRequests } from './requests';
import { blockingTaints } from './taints';

/** A DaemonSet's pod, as admitted. */
export interface Daemon {
  readonly manifest: Manifest<DaemonSet>;
  readonly pod: PodSpec;
  /** With its pod slot. */
  readonly load: Resources;
}

const POD_SLOT: Resources = new Map([['pods', UNIT]]);

const daemonsOf = memoize((scope: Scope): Daemon[] =>
  inForce(scope, 'DaemonSet').flatMap((manifest) => {
    const { spec } = manifest.body.spec.template;
    if (spec === undefined) return [];
    const tolerations = [...(spec.tolerations ?? []), ...controllerTolerations(spec)];
    const pod = admittedPod({ ...spec, tolerations }, manifest.namespace, scope);
    return [{ manifest, pod, load: sumResources([podRequests(pod), POD_SLOT]) }];
  }),
);

function controllerTolerations({ hostNetwork }: PodSpec): Toleration[] {
  const conditions = ['disk-pressure', 'memory-pressure', 'pid-pressure', 'unschedulable'];
  return [...conditions, ...(hostNetwork ? ['network-unavailable'] : [])].map((condition) => ({
    key: `node.kubernetes.io/${condition}`,
    operator: 'Exists',
    effect: 'NoSchedule',
  }));
}

/** The DaemonSets that surely have a pod on each node of a group. One that has no room there stays Pending. */
export const daemonsOn = memoize((group: NodeGroup, scope: Scope): readonly Daemon[] => {
  let taken = NO_RESOURCES;
  return daemonsOf(scope).filter(({ pod, load }) => {
    if (pod.nodeName || selectsNodes(pod, group) !== 'yes') return false;
    if (blockingTaints(group.taints, pod.tolerations).length > 0) return false;
    const total = sumResources([taken, load]);
    if ([...total].some(([name, amount]) => amount > (allocatableOf(group, name) ?? amount))) return false;
    taken = total;
    return true;
  });
});

/** What DaemonSets surely take on each node of a group, with their slots under `pods`. */
export const daemonSetLoad = memoize((group: NodeGroup, scope: Scope): Resources =>
  sumResources(daemonsOn(group, scope).map(({ load }) => load)),
);
