import type { Toleration } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { parseInt64 } from '../../model/labels';
import { labelKeyFault, labelValueFault, type NameCheck } from '../../model/names';
import { fault, named, oneOf, wellFormed } from './checks';
import { definePodRule, workerExample } from './pod-rule';

export const invalidToleration = definePodRule({
  id: 'invalid-toleration',
  summary: 'A toleration has a bad key, value, operator or effect, or parts that do not go together.',
  explanation: `The API server refuses the pod. \`Exists\` takes no value, a toleration with no key must use \`Exists\`,
and \`tolerationSeconds\` needs the effect \`NoExecute\`. \`Gt\` and \`Lt\` need the feature gate
\`TaintTolerationComparisonOperators\`.`,
  example: workerExample(
    { pod: { tolerations: [{ key: 'nvidia.com/gpu', operator: 'Exists', value: 'present' }] } },
    { pod: { tolerations: [{ key: 'nvidia.com/gpu', operator: 'Exists' }] } },
  ),
  *faults({ spec }, { target }) {
    const canCompare = target.gateIsOn('TaintTolerationComparisonOperators');
    for (const toleration of spec.get('tolerations').items()) yield* tolerationFaults(toleration, canCompare);
  },
});

export function* tolerationFaults(toleration: Field<Toleration>, canCompare: boolean): Iterable<Finding> {
  const { effect, tolerationSeconds } = toleration.value;
  yield* wellFormed(toleration.get('key'), 'toleration key', labelKeyFault);
  yield* operatorFaults(toleration, canCompare);
  const effectFaults = oneOf(toleration.get('effect'), ['NoSchedule', 'PreferNoSchedule', 'NoExecute']);
  yield* effectFaults;
  if (tolerationSeconds !== undefined && effect !== 'NoExecute' && effectFaults.length === 0) {
    const message = '`tolerationSeconds` needs the effect `NoExecute`';
    yield* fault(toleration.get('tolerationSeconds'), message, 'remove it, or set `effect: NoExecute`');
  }
}

const integerFault: NameCheck = (text) => (String(parseInt64(text)) === text ? undefined : 'must be a plain integer');

function operatorFaults(toleration: Field<Toleration>, canCompare: boolean): Finding[] {
  const { key, operator, value } = toleration.value;
  const unknown = oneOf(toleration.get('operator'), ['Equal', 'Exists', ...(canCompare ? ['Gt', 'Lt'] : [])]);
  if (unknown.length > 0) return unknown;
  if (operator === 'Exists') {
    const help = 'remove `value`, or use `operator: Equal`';
    return value ? fault(toleration.get('value'), 'a toleration with `Exists` may not have a value', help) : [];
  }
  if (!key)
    return fault(
      toleration,
      'a toleration with no key must use `Exists`',
      'set `key`, or `operator: Exists` for every taint',
    );
  return operator === 'Gt' || operator === 'Lt'
    ? named(toleration.get('value'), 'toleration value', integerFault)
    : wellFormed(toleration.get('value'), 'toleration value', labelValueFault);
}
