import type { CheckOptions } from '../../../src/scheduling';
import { groupBy } from '../../../src/scheduling/model/memoize';
import type { NodePoolSpec } from '../../../src/scheduling/model/node-pool';
import type { ControlPlane } from '../../rig/cluster/control-plane';
import type { Manifest } from '../../rig/cluster/objects';
import { type Observation, WORKLOAD_KIND } from '../../rig/cluster/observe';
import { moduleVersion } from '../../rig/go';
import { nodesOfPool } from './pool-nodes';
import { surroundingsOf } from './surroundings';

/** The versions and gates of the control plane. */
export const TARGET = {
  kuberayVersion: moduleVersion('kuberay'),
  featureGates: { RayCronJob: true },
} satisfies CheckOptions;

const POD_GROUP_LABEL = 'kueue.x-k8s.io/pod-group-name';

/** What controllers make that could get in the way of the next scenario. */
const GENERATED_KINDS = ['Pod', 'Job', 'ReplicaSet', 'StatefulSet', 'Workload', 'Service'];
const RAY_KINDS = ['RayCluster', 'Secret', 'ServiceAccount', 'Role', 'RoleBinding', 'Ingress'];
const CLAIM_KINDS = ['PersistentVolumeClaim', 'PersistentVolume'];

/** The job that a schedule would start, under the schedule's own name. */
function firstRunOf({ apiVersion, kind, metadata, spec }: Manifest): Manifest[] {
  const { jobTemplate } = (spec ?? {}) as { jobTemplate?: { metadata?: object; spec?: object } };
  if (!jobTemplate) return [];
  const identity = { name: metadata.name, namespace: metadata.namespace };
  return kind === 'RayCronJob'
    ? [{ apiVersion, kind: 'RayJob', metadata: identity, spec: jobTemplate }]
    : [{ apiVersion, kind: 'Job', metadata: { ...jobTemplate.metadata, ...identity }, spec: jobTemplate.spec }];
}

/** What to apply: the objects, with Nodes in place of pools, no other local document, and a run of each schedule. */
export function deployable(objects: readonly unknown[]): Manifest[] {
  return (objects as Manifest[]).flatMap((object) => {
    if (object.apiVersion !== 'rayfit/v1') return [object, ...firstRunOf(object)];
    return object.kind === 'NodePool' ? nodesOfPool(object.metadata.name ?? '', object.spec as NodePoolSpec) : [];
  });
}

export function isWorkload({ kind }: Manifest): boolean {
  return WORKLOAD_KIND.test(kind);
}

/** The objects of each workload: one, or the pods of a group. */
export function turnsOf(objects: readonly Manifest[]): Manifest[][] {
  const groupOf = ({ metadata }: Manifest): string | undefined =>
    (metadata?.labels as Record<string, string> | undefined)?.[POD_GROUP_LABEL];
  return [...groupBy(objects.filter(isWorkload), (object) => groupOf(object) ?? object).values()];
}

/** What becomes of the objects, in their surroundings, on an empty control plane. `inspect` runs before it is emptied. */
export async function observeAfresh(
  plane: ControlPlane,
  objects: readonly Manifest[],
  inspect?: () => Promise<void>,
): Promise<Observation[]> {
  const applied = [...objects, ...surroundingsOf(objects)];
  const bindsClaims = /claim/i.test(JSON.stringify(objects));
  const observations = await plane.observe(applied, { bindsClaims });
  await inspect?.();
  const kinds = observations.flatMap(({ object, outcome }) => (outcome === 'rejected' ? [] : object.kind));
  const generated = kinds.some((kind) => WORKLOAD_KIND.test(kind)) ? GENERATED_KINDS : [];
  const ray = kinds.some((kind) => kind.startsWith('Ray')) ? RAY_KINDS : [];
  await plane.reset(new Set([...kinds, ...generated, ...ray, ...(bindsClaims ? CLAIM_KINDS : [])]));
  return observations.slice(0, objects.length);
}
