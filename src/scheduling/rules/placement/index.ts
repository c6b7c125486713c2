import type { Rule } from '../rule';
import { cpuPodOnGpuNode } from './cpu-pod-on-gpu-node';
import { fragmentedCapacity } from './fragmented-capacity';
import { hostPortConflict } from './host-port-conflict';
import { insufficientCapacity } from './insufficient-capacity';
import { noRoomForUpgrade } from './no-room-for-upgrade';
import { overcommittedCapacity } from './overcommitted-capacity';
import { oversizedPod } from './oversized-pod';
import { resourceQuotaExceeded } from './resource-quota-exceeded';
import { smallGpuWorker } from './small-gpu-worker';
import { unmatchedSelector } from './unmatched-selector';
import { unreachableMaximum } from './unreachable-maximum';
import { unsatisfiableAffinity } from './unsatisfiable-affinity';
import { unsatisfiableSpread } from './unsatisfiable-spread';
import { untoleratedTaint } from './untolerated-taint';

export const placementRules: readonly Rule[] = [
  resourceQuotaExceeded,
  unmatchedSelector,
  untoleratedTaint,
  oversizedPod,
  insufficientCapacity,
  fragmentedCapacity,
  hostPortConflict,
  unsatisfiableAffinity,
  unsatisfiableSpread,
  unreachableMaximum,
  overcommittedCapacity,
  noRoomForUpgrade,
  cpuPodOnGpuNode,
  smallGpuWorker,
];
