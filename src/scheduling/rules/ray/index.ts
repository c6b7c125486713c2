import type { Rule } from '../rule';
import { autoscalerCrash } from './autoscaler-crash';
import { dashboardUnreachable } from './dashboard-unreachable';
import { entrypointReadBySubmitter } from './entrypoint-read-by-submitter';
import { flattenedCommand } from './flattened-command';
import { ignoredStartParams } from './ignored-start-params';
import { invalidRayLabels } from './invalid-ray-labels';
import { invalidRayPort } from './invalid-ray-port';
import { invalidRayResource } from './invalid-ray-resource';
import { invalidResourcesJson } from './invalid-resources-json';
import { invalidStartValue } from './invalid-start-value';
import { invisibleToAutoscaler } from './invisible-to-autoscaler';
import { misplacedStartFlag } from './misplaced-start-flag';
import { misreadGroupResource } from './misread-group-resource';
import { misstatedRayVersion } from './misstated-ray-version';
import { mixedRayImages } from './mixed-ray-images';
import { rayPortClash } from './ray-port-clash';
import { rayStartNeverReached } from './ray-start-never-reached';
import { rayStartWithoutBlock } from './ray-start-without-block';
import { rayTooOld } from './ray-too-old';
import { shellBreakingCommand } from './shell-breaking-command';
import { shellBreakingParam } from './shell-breaking-param';
import { startCommandNotEvaluated } from './start-command-not-evaluated';
import { unboundedRayMemory } from './unbounded-ray-memory';
import { uncountedAccelerator } from './uncounted-accelerator';
import { unknownStartFlag } from './unknown-start-flag';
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
  entrypointReadBySubmitter,
  invalidRayLabels,
  invalidRayPort,
  invalidRayResource,
  invalidResourcesJson,
  invisibleToAutoscaler,
  misreadGroupResource,
  misstatedRayVersion,
  mixedRayImages,
  rayPortClash,
  rayTooOld,
  unboundedRayMemory,
  uncountedAccelerator,
  unusableObjectStore,
];
