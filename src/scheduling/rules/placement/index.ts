import type { Rule } from '../rule';
import { cpuPodOnGpuNode } from './cpu-pod-on-gpu-node';
import { expiringToleration } from './expiring-toleration';
import { fragmentedCapacity } from './fragmented-capacity';
import { hostPortConflict } from './host-port-conflict';
import { ineffectiveAffinity } from './ineffective-affinity';
import { insufficientCapacity } from './insufficient-capacity';
import { noRoomForUpgrade } from './no-room-for-upgrade';
import { objectQuotaExceeded } from './object-quota-exceeded';
import { overcommittedCapacity } from './overcommitted-capacity';
import { oversizedPod } from './oversized-pod';
import { resourceQuotaExceeded } from './resource-quota-exceeded';
import { smallGpuWorker } from './small-gpu-worker';
import { unmatchedSelector } from './unmatched-selector';
import { unreachableMaximum } from './unreachable-maximum';
import { unsatisfiableAffinity } from './unsatisfiable-affinity';
import { unsatisfiableSpread } from './unsatisfiable-spread';
import { unshareableClaim } from './unshareable-claim';
import { untoleratedTaint } from './untolerated-taint';

export const placementRules: readonly Rule[] = [
  resourceQuotaExceeded,
  objectQuotaExceeded,
  unmatchedSelector,
  untoleratedTaint,
  oversizedPod,
  insufficientCapacity,
  fragmentedCapacity,
  hostPortConflict,
  unsatisfiableAffinity,
  unsatisfiableSpread,
  unshareableClaim,
  ineffectiveAffinity,
  expiringToleration,
  unreachableMaximum,
  overcommittedCapacity,
  noRoomForUpgrade,
  cpuPodOnGpuNode,
  smallGpuWorker,
];
