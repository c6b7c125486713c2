import type { Rule } from '../rule';
import { extraGroupPod } from './extra-group-pod';
import { incompletePodGroup } from './incomplete-pod-group';
import { inconsistentPodGroup } from './inconsistent-pod-group';
import { invalidCompletionMode } from './invalid-completion-mode';
import { invalidControllerSelector } from './invalid-controller-selector';
import { invalidCoordinator } from './invalid-coordinator';
import { invalidCronSchedule } from './invalid-cron-schedule';
import { invalidElasticPolicy } from './invalid-elastic-policy';
import { invalidFailureRule } from './invalid-failure-rule';
import { invalidGroupSize } from './invalid-group-size';
import { invalidJobDependency } from './invalid-job-dependency';
import { invalidJobManager } from './invalid-job-manager';
import { invalidJobSetName } from './invalid-job-set-name';
import { invalidPartialAdmission } from './invalid-partial-admission';
import { invalidPodFailurePolicy } from './invalid-pod-failure-policy';
import { invalidPodGroupMember } from './invalid-pod-group-member';
import { invalidRollout } from './invalid-rollout';
import { invalidSharedClaim } from './invalid-shared-claim';
import { invalidStatefulSet } from './invalid-stateful-set';
import { invalidSubgroup } from './invalid-subgroup';
import { invalidSuccessPolicy } from './invalid-success-policy';
import { invalidTrainingRole } from './invalid-training-role';
import { invalidTrainingRuntime } from './invalid-training-runtime';
import { invalidWorkloadName } from './invalid-workload-name';
import { mismatchedTrainingRuntime } from './mismatched-training-runtime';
import { missingPodSpec } from './missing-pod-spec';
import { missingTrainingContainer } from './missing-training-container';
import { missingTrainingRuntime } from './missing-training-runtime';
import { negativeCount } from './negative-count';
import { nothingToQueue } from './nothing-to-queue';
import { unavailableRestart } from './unavailable-restart';
import { unknownTargetJob } from './unknown-target-job';
import { unmanagedNamespace } from './unmanaged-namespace';
import { unsupportedRestartPolicy } from './unsupported-restart-policy';

export const workloadsRules: readonly Rule[] = [
  extraGroupPod,
  incompletePodGroup,
  inconsistentPodGroup,
  invalidCompletionMode,
  invalidControllerSelector,
  invalidCoordinator,
  invalidCronSchedule,
  invalidElasticPolicy,
  invalidFailureRule,
  invalidGroupSize,
  invalidJobDependency,
  invalidJobManager,
  invalidJobSetName,
  invalidPartialAdmission,
  invalidPodFailurePolicy,
  invalidPodGroupMember,
  invalidRollout,
  invalidSharedClaim,
  invalidStatefulSet,
  invalidSubgroup,
  invalidSuccessPolicy,
  invalidTrainingRole,
  invalidTrainingRuntime,
  invalidWorkloadName,
  mismatchedTrainingRuntime,
  missingPodSpec,
  missingTrainingContainer,
  missingTrainingRuntime,
  negativeCount,
  nothingToQueue,
  unavailableRestart,
  unknownTargetJob,
  unmanagedNamespace,
  unsupportedRestartPolicy,
];
