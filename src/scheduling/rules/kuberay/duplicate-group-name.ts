import { groupBy } from '../../model/memoize';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

export const duplicateGroupName = defineRule({
  id: 'duplicate-group-name',
  severity: 'error',
  stage: 'object',
  summary: 'Two groups of one cluster have the same name.',
  explanation: `The operator finds the pods of a group by the label \`ray.io/group\`. Two groups of one name count the
same pods as their own, and create and delete them against each other. KubeRay's webhook, where it is on, refuses such
a RayCluster. The head's label is \`headgroup\`, so a worker group of that name gets a warning.`,
  example: () => ({
    bad: [rayCluster({ workers: [{}, {}] })],
    good: [rayCluster({ workers: [{}, { group: { groupName: 'spot' } }] })],
  }),
  check: eachCluster(function* ({ workers }) {
    for (const [name, [first, ...others]] of groupBy(workers, (group) => group.name)) {
      const at = first.spec.get('groupName');
      const help = 'give each group a name of its own';
      for (const { spec } of others) {
        const notes = [{ text: 'an earlier group has that name', at }];
        yield { at: spec.get('groupName'), message: `two worker groups are named \`${name}\``, notes, help };
      }
      if (name === 'headgroup')
        yield { at, message: '`headgroup` is the group name of the head pod', help, unproven: true };
    }
  }),
});
