import { admissionFindings } from '../../kueue/admission';
import { HOSTNAME_LABEL } from '../../model/labels';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { asking, RACK, twoRacks } from './examples';

export const misorderedSliceLevels = defineRule({
  id: 'misordered-slice-levels',
  severity: 'error',
  stage: 'queue',
  summary: 'Slices name a level that is coarser than the one that should hold them.',
  explanation: `The slice level must be the required or preferred level or a finer one, and each further layer of slices
strictly finer than the one before. The webhook does not know the Topology, so it accepts the object, and Kueue never
admits it.`,
  example: () => {
    const nested = (required: string, sliceLevel: string): object[] => [
      ...twoRacks(),
      rayCluster({ metadata: QUEUED, workers: asking({ required, sliceLevel, sliceSize: '1' }) }),
    ];
    return { bad: nested(HOSTNAME_LABEL, RACK), good: nested(RACK, HOSTNAME_LABEL) };
  },
  check: (scope) => admissionFindings(scope, 'misordered-slice-levels'),
});
