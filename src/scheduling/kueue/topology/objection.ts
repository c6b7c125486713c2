import type { Topology } from '../../../imports/types';
import type { Finding } from '../../model/finding';
import type { Manifest } from '../../model/manifest';
import { didYouMean } from '../../model/spelling';
import { TOPOLOGY_ANNOTATIONS } from '../../model/topology';
import { listed } from '../../model/wording';
import type { QueuedPodSet } from '../../model/workload';
import { type TopologyRequest, topologyRequestOf } from './request';

/** A ResourceFlavor's name, and the Topology that it names. */
export interface FlavorTopology {
  readonly name: string;
  readonly topology?: Manifest<Topology>;
}

/** The node labels of a Topology's levels, coarse to fine. */
export function levelsOf(topology: Manifest<Topology>): string[] {
  return (topology.body.spec?.levels ?? []).map(({ nodeLabel }) => nodeLabel);
}

/** Why a flavor cannot serve a pod set, as far as topology goes. */
export function topologyObjection(
  podSet: QueuedPodSet,
  { name, topology }: FlavorTopology,
  queueHasOnlyTopologies: boolean,
): Finding | undefined {
  const request = topologyRequestOf(podSet);
  if (request === undefined) {
    if (topology === undefined || queueHasOnlyTopologies) return undefined;
    return {
      at: podSet.template.get('metadata').get('annotations'),
      message: `\`${podSet.name}\` asks for no topology, and flavor \`${name}\` takes only pods that do`,
      notes: ['pods are placed in a topology without asking only where every flavor of the queue has one'],
      help: `annotate the pod template with \`${TOPOLOGY_ANNOTATIONS.unconstrained}: "true"\``,
    };
  }
  if (request.mode === 'none') {
    return {
      at: request.at,
      message: `\`${podSet.name}\` asks for a topology that is not unconstrained, but names no level`,
      help: `remove the annotation, or replace it with \`${TOPOLOGY_ANNOTATIONS.required}\``,
    };
  }
  if (topology === undefined) {
    return {
      at: request.at,
      message: `\`${podSet.name}\` asks for a topology, and flavor \`${name}\` has none`,
      help: "describe the topology of those nodes (a pool's `topology`, a flavor's `topologyName`), or ask for none",
    };
  }
  return missingLevel(podSet, request, name, topology);
}

function missingLevel(
  podSet: QueuedPodSet,
  request: TopologyRequest,
  flavor: string,
  topology: Manifest<Topology>,
): Finding | undefined {
  const levels = levelsOf(topology);
  const missing = [request.level, ...request.layers.map(({ level }) => level)].find(
    (level) => level !== undefined && !levels.includes(level),
  );
  if (missing === undefined) return undefined;
  return {
    at: missing === request.level ? request.at : request.layersAt,
    message: `\`${podSet.name}\` asks for the level \`${missing}\`, which flavor \`${flavor}\` does not have`,
    notes: [
      { text: `Topology \`${topology.name}\` has ${listed(levels)}`, at: topology.root.get('spec').get('levels') },
    ],
    help: didYouMean(missing, levels) ?? 'ask for one of its levels, or add this one to the topology',
  };
}
