import type { Rule } from '../rule';
import { conflictingTopologyAnnotations } from './conflicting-topology-annotations';
import { ignoredTopologyAnnotation } from './ignored-topology-annotation';
import { incompleteSlice } from './incomplete-slice';
import { invalidPodSetGroup } from './invalid-pod-set-group';
import { invalidTopologyAnnotation } from './invalid-topology-annotation';
import { misorderedSliceLevels } from './misordered-slice-levels';
import { noRoomInTopology } from './no-room-in-topology';
import { overlongTopologyName } from './overlong-topology-name';
import { pinnedPodsClash } from './pinned-pods-clash';
import { podsWithoutDomain } from './pods-without-domain';
import { sliceLargerThanPodSet } from './slice-larger-than-pod-set';
import { unrankedSlices } from './unranked-slices';
import { unusableTopologyDomain } from './unusable-topology-domain';

export const topologyRules: readonly Rule[] = [
  invalidTopologyAnnotation,
  conflictingTopologyAnnotations,
  overlongTopologyName,
  sliceLargerThanPodSet,
  invalidPodSetGroup,
  misorderedSliceLevels,
  noRoomInTopology,
  unusableTopologyDomain,
  pinnedPodsClash,
  podsWithoutDomain,
  incompleteSlice,
  unrankedSlices,
  ignoredTopologyAnnotation,
];
