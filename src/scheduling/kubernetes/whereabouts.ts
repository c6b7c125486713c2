import type { Workload } from '../model/workload';

/** Where the kinds name a manager of their own, within `spec`. */
const MANAGER_OWNERS = [[], ['runPolicy'], ['jobTemplate'], ['jobTemplate', 'spec']];

/** Whether the pods go to another cluster's API server, and not merely to another scheduler of this one. */
export function isOnAnotherCluster({ placedElsewhere, manifest }: Workload): boolean {
  return (
    placedElsewhere === true &&
    MANAGER_OWNERS.some((path) => manifest.root.at('spec', ...path, 'managedBy').value !== undefined)
  );
}
