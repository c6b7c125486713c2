import type { LabelSelector } from '../../imports/types';
import type { Field } from './field';
import type { Finding } from './finding';
import type { Requirement } from './labels';
import { labelKeyFault, labelValueFault } from './names';
import { didYouMean } from './spelling';
import { listed } from './wording';

const SELECTOR_OPERATORS = ['In', 'NotIn', 'Exists', 'DoesNotExist'];

/** What is wrong with a key and a value that must have the form of a label, as a taint's do. */
export function labelFaults(at: Field, noun: string, key: string, value = ''): Finding[] {
  const help = 'write it in the form `example.com/name: some-value`';
  const keyFault = labelKeyFault(key);
  if (keyFault) return [{ at, message: `the ${noun} key \`${key}\` ${keyFault}`, help }];
  const valueFault = labelValueFault(value);
  return valueFault ? [{ at, message: `the ${noun} value \`${value}\` ${valueFault}`, help }] : [];
}

/** What Kubernetes refuses in a label selector. */
export function* selectorFaults(selector: Field<LabelSelector | undefined>): Iterable<Finding> {
  for (const [key, at] of selector.get('matchLabels').entries()) yield* labelFaults(at, 'selector', key, at.value);
  for (const at of selector.get('matchExpressions').items()) yield* [...requirementFaults(at)].slice(0, 1);
}

function* requirementFaults(at: Field<Requirement>): Iterable<Finding> {
  const { key } = at.value;
  yield* operatorFaults(at, 'label');
  yield* labelFaults(at.get('key'), 'selector', key);
  for (const value of at.get('values').items()) yield* labelFaults(value, 'selector', key, value.value);
}

/** Whether the operator exists in this kind of selector, and has the number of values that it takes. */
export function operatorFaults(at: Field<Requirement>, kind: 'label' | 'node'): Finding[] {
  const { operator, values = [] } = at.value;
  const operators = kind === 'node' ? [...SELECTOR_OPERATORS, 'Gt', 'Lt'] : SELECTOR_OPERATORS;
  if (!operators.includes(operator)) {
    const help = didYouMean(operator, operators) ?? `use ${listed(operators, 'or')}`;
    return [{ at: at.get('operator'), message: `\`${operator}\` is not an operator of a ${kind} selector`, help }];
  }
  const refuse = (problem: string, help: string): Finding[] => [
    { at: at.get('values'), message: `the operator \`${operator}\` ${problem}`, help },
  ];
  if (operator === 'In' || operator === 'NotIn') {
    return values.length > 0 ? [] : refuse('needs at least one value', 'list the values, or use `Exists`');
  }
  if (operator === 'Gt' || operator === 'Lt') {
    return values.length === 1 ? [] : refuse('takes exactly one value', 'give one integer, in quotes');
  }
  return values.length === 0 ? [] : refuse('takes no values', 'remove `values`');
}
