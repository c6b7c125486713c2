import type { Rule } from '../rule';
import { alteredServiceAccount } from './altered-service-account';
import { clampedReplicas } from './clamped-replicas';
import { committedWorkersToDelete } from './committed-workers-to-delete';
import { conflictingAutoscalerEnv } from './conflicting-autoscaler-env';
import { conflictingDeletionPolicy } from './conflicting-deletion-policy';
import { conflictingGcsStorage } from './conflicting-gcs-storage';
import { conflictingGroupResources } from './conflicting-group-resources';
import { contestedHeadService } from './contested-head-service';
import { contestedReplicas } from './contested-replicas';
import { disabledCronController } from './disabled-cron-controller';
import { disabledKuberayFeature } from './disabled-kuberay-feature';
import { duplicateGroupName } from './duplicate-group-name';
import { duplicateServicePort } from './duplicate-service-port';
import { embeddedUpgradeStrategy } from './embedded-upgrade-strategy';
import { endlesslyRerunJob } from './endlessly-rerun-job';
import { exposedDashboard } from './exposed-dashboard';
import { groupWithoutHosts } from './group-without-hosts';
import { ignoredAutoscalerOptions } from './ignored-autoscaler-options';
import { ignoredClusterField } from './ignored-cluster-field';
import { ignoredJobField } from './ignored-job-field';
import { ignoredServiceField } from './ignored-service-field';
import { incompleteHistoryCollector } from './incomplete-history-collector';
import { inconsistentDeletionRules } from './inconsistent-deletion-rules';
import { insufficientRayVersion } from './insufficient-ray-version';
import { invalidEntrypointResources } from './invalid-entrypoint-resources';
import { invalidGeneratedPod } from './invalid-generated-pod';
import { invalidGeneratedService } from './invalid-generated-service';
import { invalidGroupLabel } from './invalid-group-label';
import { invalidGroupName } from './invalid-group-name';
import { invalidHeadIngress } from './invalid-head-ingress';
import { invalidInitializingTimeout } from './invalid-initializing-timeout';
import { invalidJobLimit } from './invalid-job-limit';
import { invalidRayName } from './invalid-ray-name';
import { invalidRayNetworkPolicy } from './invalid-ray-network-policy';
import { invalidRaySchedule } from './invalid-ray-schedule';
import { invalidReplicaBounds } from './invalid-replica-bounds';
import { invalidRuntimeEnv } from './invalid-runtime-env';
import { invalidServeConfig } from './invalid-serve-config';
import { invalidServiceUpgrade } from './invalid-service-upgrade';
import { invalidSubmitterJob } from './invalid-submitter-job';
import { jobWithoutCluster } from './job-without-cluster';
import { leakedCronClusters } from './leaked-cron-clusters';
import { misdirectedMetricsPort } from './misdirected-metrics-port';
import { misplacedRayContainer } from './misplaced-ray-container';
import { misplacedRedisSetting } from './misplaced-redis-setting';
import { missingAutoscalerV2 } from './missing-autoscaler-v2';
import { missingDashboardPort } from './missing-dashboard-port';
import { missingEntrypoint } from './missing-entrypoint';
import { missingRayContainer } from './missing-ray-container';
import { missingRedisAddress } from './missing-redis-address';
import { missingServePort } from './missing-serve-port';
import { namedHeadService } from './named-head-service';
import { negativeIdleTimeout } from './negative-idle-timeout';
import { operatorManagedSetting } from './operator-managed-setting';
import { restartingRayPod } from './restarting-ray-pod';
import { sharedGcsState } from './shared-gcs-state';
import { sidecarModeConflict } from './sidecar-mode-conflict';
import { suspendedAutoscalingGroup } from './suspended-autoscaling-group';
import { ttlWithoutShutdown } from './ttl-without-shutdown';
import { unknownSubmissionMode } from './unknown-submission-mode';
import { unreachableGcsPort } from './unreachable-gcs-port';
import { unselectedHeadPod } from './unselected-head-pod';
import { unsupportedJobRetry } from './unsupported-job-retry';
import { unsupportedKubernetesAuth } from './unsupported-kubernetes-auth';
import { unsuspendableJob } from './unsuspendable-job';

export const kuberayRules: readonly Rule[] = [
  alteredServiceAccount,
  clampedReplicas,
  committedWorkersToDelete,
  conflictingAutoscalerEnv,
  conflictingDeletionPolicy,
  conflictingGcsStorage,
  conflictingGroupResources,
  contestedHeadService,
  contestedReplicas,
  disabledCronController,
  disabledKuberayFeature,
  duplicateGroupName,
  duplicateServicePort,
  embeddedUpgradeStrategy,
  endlesslyRerunJob,
  exposedDashboard,
  groupWithoutHosts,
  ignoredAutoscalerOptions,
  ignoredClusterField,
  ignoredJobField,
  ignoredServiceField,
  incompleteHistoryCollector,
  inconsistentDeletionRules,
  insufficientRayVersion,
  invalidEntrypointResources,
  invalidGeneratedPod,
  invalidGeneratedService,
  invalidGroupLabel,
  invalidGroupName,
  invalidHeadIngress,
  invalidInitializingTimeout,
  invalidJobLimit,
  invalidRayName,
  invalidRayNetworkPolicy,
  invalidRaySchedule,
  invalidReplicaBounds,
  invalidRuntimeEnv,
  invalidServeConfig,
  invalidServiceUpgrade,
  invalidSubmitterJob,
  jobWithoutCluster,
  leakedCronClusters,
  misdirectedMetricsPort,
  misplacedRayContainer,
  misplacedRedisSetting,
  missingAutoscalerV2,
  missingDashboardPort,
  missingEntrypoint,
  missingRayContainer,
  missingRedisAddress,
  missingServePort,
  namedHeadService,
  negativeIdleTimeout,
  operatorManagedSetting,
  restartingRayPod,
  sharedGcsState,
  sidecarModeConflict,
  suspendedAutoscalingGroup,
  ttlWithoutShutdown,
  unknownSubmissionMode,
  unreachableGcsPort,
  unselectedHeadPod,
  unsupportedJobRetry,
  unsupportedKubernetesAuth,
  unsuspendableJob,
];
