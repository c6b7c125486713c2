import type { LabelSelector } from '../../imports/types';
import type { Field } from './field';
import type { Finding } from './finding';
import type { Requirement } from './labels';
import { labelKeyFault, labelValueFault } from './names';
import { didYouMean } from './spelling';
import { listed } from './wording';

const SELECTOR_OPERATORS = ['In', 'NotIn', 'Exists', 'DoesNotExist'];

/** What is wrong with a key and a value that must have the form of a label, as a taint's do. */
export function* labelFaults(at: Field, noun: string, key: string, value = ''): Iterable<Finding> {
  const [keyFault, valueFault] = [labelKeyFault(key), labelValueFault(value)];
  const help = 'write it in the form `example.com/name: some-value`';
  if (keyFault) yield { at, message: `the ${noun} key \`${key}\` ${keyFault}`, help };
  else if (valueFault) yield { at, message: `the ${noun} value \`${value}\` ${valueFault}`, help };
}

/** What Kubernetes refuses in a label selector. */
export function* selectorFaults(selector: Field<LabelSelector | undefined>): Iterable<Finding> {
  for (const [key, at] of selector.get('matchLabels').entries()) yield* labelFaults(at, 'selector', key, at.value);
  for (const at of selector.get('matchExpressions').items()) yield* [...requirementFaults(at)].slice(0, 1);
}

function* requirementFaults(at: Field<Requirement>): Iterable<Finding> {
  const { key, operator, values = [] } = at.value;
  if (!SELECTOR_OPERATORS.includes(operator)) {
    const help = didYouMean(operator, SELECTOR_OPERATORS) ?? `use ${listed(SELECTOR_OPERATORS, 'or')}`;
    yield { at: at.get('operator'), message: `\`${operator}\` is not an operator of a label selector`, help };
  }
  const needsValues = operator === 'In' || operator === 'NotIn';
  if (needsValues !== values.length > 0) {
    const message = `the operator \`${operator}\` ${needsValues ? 'needs at least one value' : 'takes no values'}`;
    yield { at: at.get('values'), message, help: needsValues ? 'list the values, or use `Exists`' : 'remove `values`' };
  }
  yield* labelFaults(at.get('key'), 'selector', key);
  for (const value of at.get('values').items()) yield* labelFaults(value, 'selector', key, value.value);
}
