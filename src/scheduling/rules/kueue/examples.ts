// Small queue set-ups, for the examples and tests of Kueue's rules.
import { kueueObject, queue, QUEUED, rayCluster, type RayParts } from '../examples';

type Patch = Readonly<Record<string, unknown>>;

export const QUOTA = { cpu: 8, memory: '32Gi' };

export function flavor(name: string, spec?: Patch): Patch {
  return kueueObject('ResourceFlavor', name, spec);
}

/** LocalQueue `team` and ClusterQueue `main`, with 8 CPUs and 32Gi of the flavor `standard`. */
export function standardQueue(spec: Patch = {}, flavorSpec?: Patch): Patch[] {
  return [flavor('standard', flavorSpec), ...queue({ standard: QUOTA }, spec)];
}

/** A head and one worker, each of 1 CPU and 4Gi, in the queue `team`. */
export function queuedCluster(parts: RayParts = {}): Patch {
  return rayCluster({ metadata: QUEUED, ...parts });
}

/** A resource group with one flavor. A resource takes its nominal quota, or all the fields of its entry. */
export function resourceGroup(name: string, quotas: Readonly<Record<string, number | string | Patch>>): Patch {
  const resources = Object.entries(quotas).map(([resource, quota]) => ({
    name: resource,
    ...(typeof quota === 'object' ? quota : { nominalQuota: quota }),
  }));
  return { coveredResources: Object.keys(quotas), flavors: [{ name, resources }] };
}

/** ClusterQueue `main` alone, open to every namespace. */
export function clusterQueue(spec: Patch): Patch {
  return kueueObject('ClusterQueue', 'main', { namespaceSelector: {}, ...spec });
}

/** The part of a ClusterQueue's spec that applies these checks to all its flavors. */
export function checkedBy(...names: readonly string[]): Patch {
  return { admissionChecksStrategy: { admissionChecks: names.map((name) => ({ name })) } };
}

export function admissionCheck(name: string, controllerName: string, parameters?: Patch): Patch {
  return kueueObject('AdmissionCheck', name, { controllerName, parameters });
}
