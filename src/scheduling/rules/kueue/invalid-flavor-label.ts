import type { ResourceFlavorSpec } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { labelFaults } from '../../model/label-syntax';
import { groupBy } from '../../model/memoize';
import { defineRule } from '../rule';
import { flavor } from './examples';

export const invalidFlavorLabel = defineRule({
  id: 'invalid-flavor-label',
  severity: 'error',
  stage: 'object',
  summary: "A ResourceFlavor's label, taint or toleration could not be on a node.",
  explanation: `Kueue's webhook wants the keys and values of \`nodeLabels\` and \`nodeTaints\`, and the keys of
\`tolerations\`, to have the form of labels. No two taints may have the same key and effect.`,
  example: () => {
    const objects = (model: string): object[] => [flavor('gpu', { nodeLabels: { model } })];
    return { bad: objects('NVIDIA A100'), good: objects('NVIDIA-A100') };
  },
  *check(scope) {
    for (const { root } of scope.all('ResourceFlavor'))
      yield* [...syntaxFaults(root.get('spec')), ...repeatedTaints(root.get('spec'))];
  },
});

function* syntaxFaults(spec: Field<ResourceFlavorSpec | undefined>): Iterable<Finding> {
  for (const [key, at] of spec.get('nodeLabels').entries()) yield* labelFaults(at, 'label', key, at.value);
  for (const at of spec.get('nodeTaints').items()) yield* labelFaults(at, 'taint', at.value.key, at.value.value);
  for (const at of spec.get('tolerations').items()) {
    if (at.value.key) yield* labelFaults(at, 'toleration', at.value.key);
  }
}

function* repeatedTaints(spec: Field<ResourceFlavorSpec | undefined>): Iterable<Finding> {
  for (const [taint, [, at]] of groupBy(
    spec.get('nodeTaints').items(),
    ({ value }) => `${value.key}:${value.effect}`,
  )) {
    if (at)
      yield { at, message: `the taint \`${taint}\` is listed twice`, help: 'keep one value for each key and effect' };
  }
}
