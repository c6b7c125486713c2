import type { Finding } from '../model/finding';
import type { Scope } from '../scope';

export const UNSEEN_NODES = 'no node in view has room, but a pool that is scaled down may add some';

/** A finding that the nodes in view cannot hold some pods. It is no proof where the cluster may add others. */
export function onNodesInView(finding: Finding, { target }: Scope): Finding {
  if (!target.partialInventory) return finding;
  const note = 'not proven: a pool that is scaled to zero has no Nodes. Declare the pools to be sure';
  return { ...finding, notes: [...(finding.notes ?? []), note], unproven: true };
}
