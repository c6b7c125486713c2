import type { Rule } from '../rule';
import { invalidContainer } from './invalid-container';
import { invalidContainerPort } from './invalid-container-port';
import { invalidEnv } from './invalid-env';
import { invalidNodeSelector } from './invalid-node-selector';
import { invalidPodAffinity } from './invalid-pod-affinity';
import { invalidPodMetadata } from './invalid-pod-metadata';
import { invalidPodSpec } from './invalid-pod-spec';
import { invalidProbe } from './invalid-probe';
import { invalidResources } from './invalid-resources';
import { invalidSecurityContext } from './invalid-security-context';
import { invalidSpreadConstraint } from './invalid-spread-constraint';
import { invalidToleration } from './invalid-toleration';
import { invalidVolume } from './invalid-volume';
import { invalidVolumeMount } from './invalid-volume-mount';
import { limitRangeViolation } from './limit-range-violation';
import { runtimeClassConflict } from './runtime-class-conflict';
import { suspiciousQuantity } from './suspicious-quantity';
import { unstatedQuotaResource } from './unstated-quota-resource';

export const podsRules: readonly Rule[] = [
  invalidPodMetadata,
  invalidContainer,
  invalidContainerPort,
  invalidEnv,
  invalidVolume,
  invalidVolumeMount,
  invalidProbe,
  invalidSecurityContext,
  invalidPodSpec,
  invalidResources,
  suspiciousQuantity,
  invalidNodeSelector,
  invalidToleration,
  invalidPodAffinity,
  invalidSpreadConstraint,
  runtimeClassConflict,
  limitRangeViolation,
  unstatedQuotaResource,
];
