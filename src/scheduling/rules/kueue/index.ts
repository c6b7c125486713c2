import type { Rule } from '../rule';
import { admissionClash } from './admission-clash';
import { cohortCycle } from './cohort-cycle';
import { conflictingAdmissionChecks } from './conflicting-admission-checks';
import { conflictingFlavorLabels } from './conflicting-flavor-labels';
import { inactiveAdmissionCheck } from './inactive-admission-check';
import { inadmissibleRequest } from './inadmissible-request';
import { insufficientQuota } from './insufficient-quota';
import { missingAdmissionCheck } from './missing-admission-check';
import { missingClusterQueue } from './missing-cluster-queue';
import { missingFlavor } from './missing-flavor';
import { missingLocalQueue } from './missing-local-queue';
import { missingNamespaceSelector } from './missing-namespace-selector';
import { missingTopology } from './missing-topology';
import { missingWorkloadPriorityClass } from './missing-workload-priority-class';
import { stoppedQueue } from './stopped-queue';
import { unavailableTopology } from './unavailable-topology';
import { uncoveredResource } from './uncovered-resource';
import { unmatchedFlavor } from './unmatched-flavor';
import { unselectedNamespace } from './unselected-namespace';
import { untoleratedFlavorTaint } from './untolerated-flavor-taint';

export const kueueRules: readonly Rule[] = [
  admissionClash,
  cohortCycle,
  conflictingAdmissionChecks,
  conflictingFlavorLabels,
  inactiveAdmissionCheck,
  inadmissibleRequest,
  insufficientQuota,
  missingAdmissionCheck,
  missingClusterQueue,
  missingFlavor,
  missingLocalQueue,
  missingNamespaceSelector,
  missingTopology,
  missingWorkloadPriorityClass,
  stoppedQueue,
  unavailableTopology,
  uncoveredResource,
  unmatchedFlavor,
  unselectedNamespace,
  untoleratedFlavorTaint,
];
