import type { Taint, Toleration } from '../../../imports/types';
import { quoted } from '../../kubernetes/schema/fault';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { listed } from '../../model/wording';
import { kueueObject } from '../examples';
import { defineCelRule } from './cel-rule';

const EFFECTS = ['NoSchedule', 'PreferNoSchedule', 'NoExecute'];
const OPERATORS = ['Equal', 'Exists'];

export const malformedFlavorTaint = defineCelRule({
  id: 'malformed-flavor-taint',
  summary: "A ResourceFlavor's taint or toleration is malformed.",
  explanation:
    "An effect is `NoSchedule`, `PreferNoSchedule` or `NoExecute`. A toleration's operator is `Equal` or " +
    '`Exists`; `Exists` takes no value and is the only one that may go without a key; `tolerationSeconds` needs ' +
    'the effect `NoExecute`. The API server refuses anything else, and unlike in a pod it does not take an empty ' +
    'string for an absent field.',
  example: () => ({
    bad: [kueueObject('ResourceFlavor', 'gpu', { tolerations: [{ key: 'gpu', operator: 'Exists', value: 'true' }] })],
    good: [kueueObject('ResourceFlavor', 'gpu', { tolerations: [{ key: 'gpu', operator: 'Exists' }] })],
  }),
  kinds: ['ResourceFlavor'],
  *check(root) {
    const spec = root.get('spec');
    for (const taint of spec.get('nodeTaints').items()) yield* effectFaults(taint);
    for (const toleration of spec.get('tolerations').items())
      yield* [...effectFaults(toleration), ...tolerationFaults(toleration)].slice(0, 1);
  },
});

function effectFaults(owner: Field<Taint | Toleration>): Iterable<Finding> {
  return choiceFaults(owner.get('effect'), 'an effect', EFFECTS);
}

function* choiceFaults(at: Field<string | undefined>, noun: string, choices: readonly string[]): Iterable<Finding> {
  if (at.value === undefined || choices.includes(at.value)) return;
  yield { at, message: `${quoted(at.value)} is not ${noun} that a flavor takes`, help: `use ${listed(choices, 'or')}` };
}

function* tolerationFaults(at: Field<Toleration>): Iterable<Finding> {
  const { key, operator, value, effect, tolerationSeconds } = at.value;
  yield* choiceFaults(at.get('operator'), 'an operator', OPERATORS);
  if (key === undefined && operator !== 'Exists') {
    yield { at, message: 'a toleration with no key must have `operator: Exists`', help: 'add the key of the taint' };
  }
  if (operator === 'Exists' && value !== undefined) {
    yield {
      at: at.get('value'),
      message: 'an `Exists` toleration may not have a value',
      help: 'remove `value`, or use `operator: Equal`',
    };
  }
  if (tolerationSeconds !== undefined && effect !== 'NoExecute') {
    yield {
      at: at.get('tolerationSeconds'),
      message: '`tolerationSeconds` needs the effect `NoExecute`',
      help: 'remove it, or set `effect: NoExecute`',
    };
  }
}
