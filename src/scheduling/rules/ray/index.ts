import type { Rule } from '../rule';
import { autoscalerCrash } from './autoscaler-crash';
import { dashboardUnreachable } from './dashboard-unreachable';
import { demandExceedsCluster } from './demand-exceeds-cluster';
import { demandStraysOntoGpus } from './demand-strays-onto-gpus';
import { demandsWithoutWorkload } from './demands-without-workload';
import { entrypointReadBySubmitter } from './entrypoint-read-by-submitter';
import { flattenedCommand } from './flattened-command';
import { ignoredStartParams } from './ignored-start-params';
import { ineffectiveRayTaint } from './ineffective-ray-taint';
import { invalidDemand } from './invalid-demand';
import { invalidRayLabels } from './invalid-ray-labels';
import { invalidRayPort } from './invalid-ray-port';
import { invalidRayResource } from './invalid-ray-resource';
import { invalidResourcesJson } from './invalid-resources-json';
import { invalidStartValue } from './invalid-start-value';
import { invisibleToAutoscaler } from './invisible-to-autoscaler';
import { memoryHeavyWorker } from './memory-heavy-worker';
import { misplacedStartFlag } from './misplaced-start-flag';
import { misreadGroupResource } from './misread-group-resource';
import { misstatedRayVersion } from './misstated-ray-version';
import { mixedRayImages } from './mixed-ray-images';
import { objectsExceedStore } from './objects-exceed-store';
import { oversizedWorker } from './oversized-worker';
import { rayPortClash } from './ray-port-clash';
import { rayStartNeverReached } from './ray-start-never-reached';
import { rayStartWithoutBlock } from './ray-start-without-block';
import { rayTooOld } from './ray-too-old';
import { refusedRuntimeEnv } from './refused-runtime-env';
import { refusedServeConfig } from './refused-serve-config';
import { selectorIgnoredByAutoscaler } from './selector-ignored-by-autoscaler';
import { shellBreakingCommand } from './shell-breaking-command';
import { shellBreakingParam } from './shell-breaking-param';
import { startCommandNotEvaluated } from './start-command-not-evaluated';
import { unboundedRayMemory } from './unbounded-ray-memory';
import { uncountedAccelerator } from './uncounted-accelerator';
import { unknownStartFlag } from './unknown-start-flag';
import { unplaceableLaunches } from './unplaceable-launches';
import { unscalableFromZero } from './unscalable-from-zero';
import { unschedulableDemand } from './unschedulable-demand';
import { unusableObjectStore } from './unusable-object-store';

export const rayRules: readonly Rule[] = [
  shellBreakingCommand,
  rayStartNeverReached,
  flattenedCommand,
  ignoredStartParams,
  startCommandNotEvaluated,
  rayStartWithoutBlock,
  shellBreakingParam,
  unknownStartFlag,
  misplacedStartFlag,
  invalidStartValue,
  autoscalerCrash,
  dashboardUnreachable,
  demandExceedsCluster,
  demandStraysOntoGpus,
  demandsWithoutWorkload,
  entrypointReadBySubmitter,
  ineffectiveRayTaint,
  invalidDemand,
  invalidRayLabels,
  invalidRayPort,
  invalidRayResource,
  invalidResourcesJson,
  invisibleToAutoscaler,
  memoryHeavyWorker,
  misreadGroupResource,
  misstatedRayVersion,
  mixedRayImages,
  objectsExceedStore,
  oversizedWorker,
  rayPortClash,
  rayTooOld,
  refusedRuntimeEnv,
  refusedServeConfig,
  selectorIgnoredByAutoscaler,
  unboundedRayMemory,
  uncountedAccelerator,
  unplaceableLaunches,
  unscalableFromZero,
  unschedulableDemand,
  unusableObjectStore,
];
