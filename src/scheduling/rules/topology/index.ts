import type { Rule } from '../rule';
import { conflictingTopologyAnnotations } from './conflicting-topology-annotations';
import { ignoredTopologyAnnotation } from './ignored-topology-annotation';
import { incompleteSlice } from './incomplete-slice';
import { invalidPodSetGroup } from './invalid-pod-set-group';
import { invalidTopologyAnnotation } from './invalid-topology-annotation';
import { misorderedSliceLevels } from './misordered-slice-levels';
import { noRoomInTopology } from './no-room-in-topology';
import { pinnedPodsClash } from './pinned-pods-clash';
import { sliceLargerThanPodSet } from './slice-larger-than-pod-set';

export const topologyRules: readonly Rule[] = [
  invalidTopologyAnnotation,
  conflictingTopologyAnnotations,
  sliceLargerThanPodSet,
  invalidPodSetGroup,
  misorderedSliceLevels,
  noRoomInTopology,
  pinnedPodsClash,
  incompleteSlice,
  ignoredTopologyAnnotation,
];
