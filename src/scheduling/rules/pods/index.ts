import type { Rule } from '../rule';
import { ignoredQuotaEntry } from './ignored-quota-entry';
import { invalidContainer } from './invalid-container';
import { invalidContainerPort } from './invalid-container-port';
import { invalidEnv } from './invalid-env';
import { invalidLimitRange } from './invalid-limit-range';
import { invalidNodeSelector } from './invalid-node-selector';
import { invalidPodAffinity } from './invalid-pod-affinity';
import { invalidPodMetadata } from './invalid-pod-metadata';
import { invalidPodSpec } from './invalid-pod-spec';
import { invalidPriorityClass } from './invalid-priority-class';
import { invalidProbe } from './invalid-probe';
import { invalidResourceQuota } from './invalid-resource-quota';
import { invalidResources } from './invalid-resources';
import { invalidRuntimeClass } from './invalid-runtime-class';
import { invalidSecurityContext } from './invalid-security-context';
import { invalidSpreadConstraint } from './invalid-spread-constraint';
import { invalidToleration } from './invalid-toleration';
import { invalidVolume } from './invalid-volume';
import { invalidVolumeMount } from './invalid-volume-mount';
import { limitRangeViolation } from './limit-range-violation';
import { podSecurityViolation } from './pod-security-violation';
import { priorityConflict } from './priority-conflict';
import { runtimeClassConflict } from './runtime-class-conflict';
import { suspiciousQuantity } from './suspicious-quantity';
import { unresolvableHead } from './unresolvable-head';
import { unstartablePod } from './unstartable-pod';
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
  priorityConflict,
  podSecurityViolation,
  limitRangeViolation,
  unstatedQuotaResource,
  unstartablePod,
  unresolvableHead,
  invalidLimitRange,
  invalidResourceQuota,
  ignoredQuotaEntry,
  invalidRuntimeClass,
  invalidPriorityClass,
];
