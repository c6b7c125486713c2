import type { Rule } from '../rule';
import { admissionClash } from './admission-clash';
import { autoscalingNotElastic } from './autoscaling-not-elastic';
import { cohortCycle } from './cohort-cycle';
import { conflictingAdmissionChecks } from './conflicting-admission-checks';
import { conflictingFlavorLabels } from './conflicting-flavor-labels';
import { ignoredCheckStrategy } from './ignored-check-strategy';
import { inactiveAdmissionCheck } from './inactive-admission-check';
import { inadmissibleRequest } from './inadmissible-request';
import { insufficientQuota } from './insufficient-quota';
import { invalidCoveredResource } from './invalid-covered-resource';
import { invalidFlavorLabel } from './invalid-flavor-label';
import { invalidKueueMetadata } from './invalid-kueue-metadata';
import { invalidPodSetName } from './invalid-pod-set-name';
import { invalidSharingWeight } from './invalid-sharing-weight';
import { lendingLimitAboveQuota } from './lending-limit-above-quota';
import { limitWithoutParent } from './limit-without-parent';
import { malformedNamespaceSelector } from './malformed-namespace-selector';
import { mismatchedFlavorResources } from './mismatched-flavor-resources';
import { misplacedKueueKey } from './misplaced-kueue-key';
import { missingAdmissionCheck } from './missing-admission-check';
import { missingClusterQueue } from './missing-cluster-queue';
import { missingFlavor } from './missing-flavor';
import { missingLocalQueue } from './missing-local-queue';
import { missingNamespaceSelector } from './missing-namespace-selector';
import { missingNominalQuota } from './missing-nominal-quota';
import { missingQueueLabel } from './missing-queue-label';
import { missingTopology } from './missing-topology';
import { missingWorkloadPriorityClass } from './missing-workload-priority-class';
import { negativeQuota } from './negative-quota';
import { overcommittedQuota } from './overcommitted-quota';
import { oversizedClusterQueue } from './oversized-cluster-queue';
import { queuedJobKeepsCluster } from './queued-job-keeps-cluster';
import { queuedJobSelectsCluster } from './queued-job-selects-cluster';
import { queuedServiceNeverResumes } from './queued-service-never-resumes';
import { queuedWithoutStartParams } from './queued-without-start-params';
import { repeatedQuotaEntry } from './repeated-quota-entry';
import { replicasOutsideQuota } from './replicas-outside-quota';
import { stoppedQueue } from './stopped-queue';
import { tooManyPodSets } from './too-many-pod-sets';
import { unavailableTopology } from './unavailable-topology';
import { uncoveredResource } from './uncovered-resource';
import { unlistedCheckFlavor } from './unlisted-check-flavor';
import { unmatchedFlavor } from './unmatched-flavor';
import { unselectedNamespace } from './unselected-namespace';
import { unsupportedElasticJob } from './unsupported-elastic-job';
import { untoleratedFlavorTaint } from './untolerated-flavor-taint';

export const kueueRules: readonly Rule[] = [
  admissionClash,
  autoscalingNotElastic,
  cohortCycle,
  conflictingAdmissionChecks,
  conflictingFlavorLabels,
  ignoredCheckStrategy,
  inactiveAdmissionCheck,
  inadmissibleRequest,
  insufficientQuota,
  invalidCoveredResource,
  invalidFlavorLabel,
  invalidKueueMetadata,
  invalidPodSetName,
  invalidSharingWeight,
  lendingLimitAboveQuota,
  limitWithoutParent,
  malformedNamespaceSelector,
  mismatchedFlavorResources,
  misplacedKueueKey,
  missingAdmissionCheck,
  missingClusterQueue,
  missingFlavor,
  missingLocalQueue,
  missingNamespaceSelector,
  missingNominalQuota,
  missingQueueLabel,
  missingTopology,
  missingWorkloadPriorityClass,
  negativeQuota,
  overcommittedQuota,
  oversizedClusterQueue,
  queuedJobKeepsCluster,
  queuedJobSelectsCluster,
  queuedServiceNeverResumes,
  queuedWithoutStartParams,
  repeatedQuotaEntry,
  replicasOutsideQuota,
  stoppedQueue,
  tooManyPodSets,
  unavailableTopology,
  uncoveredResource,
  unlistedCheckFlavor,
  unmatchedFlavor,
  unselectedNamespace,
  unsupportedElasticJob,
  untoleratedFlavorTaint,
];
