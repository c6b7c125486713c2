import { labelFaults } from '../../model/label-syntax';
import { groupBy } from '../../model/memoize';
import { node } from '../examples';
import { defineRule } from '../rule';

function tainted(...effects: string[]): object[] {
  return [node('gpu-1', { spec: { taints: effects.map((effect) => ({ key: 'nvidia.com/gpu', effect })) } })];
}

export const invalidNode = defineRule({
  id: 'invalid-node',
  severity: 'error',
  stage: 'object',
  summary: 'A Node has a malformed or repeated taint.',
  explanation: `The API server refuses the Node, so no cluster has one like it, and placement is not judged. A taint's
key and value have the form of a label's, and a node has each key at most once for each effect.`,
  example: () => ({ bad: tainted('NoSchedule', 'NoSchedule'), good: tainted('NoSchedule', 'NoExecute') }),
  *check(scope) {
    for (const { root } of scope.all('Node')) {
      const taints = root.get('spec').get('taints').items();
      for (const at of taints) yield* labelFaults(at, 'taint', at.value.key, at.value.value);
      if (taints.length < 2) continue;
      for (const [pair, [, at]] of groupBy(taints, ({ value }) => `${value.key}:${value.effect}`)) {
        if (at) yield { at, message: `the taint \`${pair}\` is given twice`, help: 'remove one of the two' };
      }
    }
  },
});
