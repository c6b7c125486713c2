import { HOSTNAME_LABEL } from '../../model/labels';
import { TOPOLOGY_ANNOTATIONS } from '../../model/topology';
import { type GroupParts, kueueObject, pool, queue } from '../examples';

export const RACK = 'example.com/rack';

/** The metadata of a pod template with these topology annotations. */
export function asking(
  request: Partial<Record<keyof typeof TOPOLOGY_ANNOTATIONS, string>>,
): Pick<GroupParts, 'metadata'> {
  const annotations = Object.entries(request).map(([name, value]) => [
    TOPOLOGY_ANNOTATIONS[name as keyof typeof TOPOLOGY_ANNOTATIONS],
    value,
  ]);
  return { metadata: { annotations: Object.fromEntries(annotations) } };
}

/** A queue with ample quota, whose one flavor arranges the nodes labelled `pool: fabric` by these levels. */
export function topologyQueue(levels: readonly string[] = [RACK, HOSTNAME_LABEL]): object[] {
  return [
    kueueObject('Topology', 'fabric', { levels: levels.map((nodeLabel) => ({ nodeLabel })) }),
    kueueObject('ResourceFlavor', 'fabric', { nodeLabels: { pool: 'fabric' }, topologyName: 'fabric' }),
    ...queue({ fabric: { cpu: '1M', memory: '1Ei' } }),
  ];
}

/** That queue, over two racks of two hosts that each have 8 CPUs. */
export function twoRacks(): object[] {
  const topology = [
    { label: RACK, size: 2 },
    { label: HOSTNAME_LABEL, size: 2 },
  ];
  return [pool('fabric', { maxNodes: undefined, topology }), ...topologyQueue()];
}
