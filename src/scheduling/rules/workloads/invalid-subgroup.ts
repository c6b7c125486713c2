import { SUBGROUP_EXCLUSIVE_ANNOTATION } from '../../readers/neighbours/leader-worker-set';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { outside } from './checks';
import { leaderWorkerSet } from './examples';
import { each, leaderWorkerSetsOf } from './views';

export const invalidSubgroup = defineRule({
  id: 'invalid-subgroup',
  severity: 'error',
  stage: 'object',
  summary: 'The subgroups of a LeaderWorkerSet do not divide its groups.',
  explanation: `\`subGroupSize\` is from 1 to \`size\`, and divides \`size\`, or \`size\` − 1 with the leader as an
extra member of the first subgroup. Under \`LeaderExcluded\` it must divide \`size\` − 1. The annotation
\`subgroup-exclusive-topology\` needs a \`subGroupPolicy\`.`,
  example: () => {
    const objects = (subGroupSize: number): object[] => [
      leaderWorkerSet({ group: { size: 8, subGroupPolicy: { subGroupSize } } }),
    ];
    return { bad: objects(3), good: objects(4) };
  },
  check: each(leaderWorkerSetsOf, (spec) => {
    const group = spec.get('leaderWorkerTemplate');
    const { size = 1, subGroupPolicy } = group.value;
    if (!subGroupPolicy) {
      return fault(
        spec.manifest.annotations.at(SUBGROUP_EXCLUSIVE_ANNOTATION).present(),
        'exclusive placement of subgroups needs a `subGroupPolicy`',
        'add one, or remove the annotation',
      );
    }
    const at = group.get('subGroupPolicy').get('subGroupSize');
    const { subGroupSize, subGroupPolicyType } = subGroupPolicy;
    if (subGroupSize === undefined)
      return fault(at, '`subGroupPolicy` has no `subGroupSize`', 'set it, or remove the policy');
    if (subGroupSize < 1 || subGroupSize > size) return size < 1 ? [] : outside(at, 1, size);
    const totals = subGroupPolicyType === 'LeaderExcluded' ? [size - 1] : [size, size - 1];
    return fault(
      totals.every((total) => total % subGroupSize !== 0) && at,
      `subgroups of ${subGroupSize} do not divide ${totals.join(' or ')} pods`,
      'change `subGroupSize` or `size`',
    );
  }),
});
