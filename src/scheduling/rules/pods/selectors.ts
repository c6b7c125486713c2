import type { LabelSelector, PodAffinityTerm } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { entryOf, type Labels, type Requirement } from '../../model/labels';
import { labelKeyFault, labelValueFault } from '../../model/names';
import { fault, labelsFaults, named, oneOf, required, wellFormed } from './checks';

export const SET_OPERATORS = ['In', 'NotIn', 'Exists', 'DoesNotExist'];

/** Whether the operator exists, and has the number of values that it takes. */
export function operatorFaults(requirement: Field<Requirement>, operators: readonly string[]): Finding[] {
  const { operator, values = [] } = requirement.value;
  const at = requirement.get('values');
  if (!operators.includes(operator)) {
    return [...required(requirement.get('operator'), 'an expression'), ...oneOf(requirement.get('operator'), operators)];
  }
  if (operator.endsWith('In')) return required(at, `an \`${operator}\` expression`);
  if (operator === 'Gt' || operator === 'Lt') {
    return values.length === 1 ? [] : fault(at, `\`${operator}\` takes exactly one value`, 'give one integer, in quotes');
  }
  return values.length === 0 ? [] : fault(at, `\`${operator}\` takes no values`, 'remove `values`, or use `In` or `NotIn`');
}

export function requirementFaults(requirement: Field<Requirement>, operators: readonly string[], checksValues = true): Finding[] {
  const values = checksValues ? requirement.get('values').items() : [];
  return [
    ...named(requirement.get('key'), 'label key', labelKeyFault),
    ...operatorFaults(requirement, operators),
    ...values.flatMap((value) => wellFormed(value, 'label value', labelValueFault)),
  ];
}

export function labelSelectorFaults(selector: Field<LabelSelector | undefined>): Finding[] {
  const expressions = selector.get('matchExpressions').items();
  return [
    ...labelsFaults(selector.get('matchLabels')),
    ...expressions.flatMap((expression) => requirementFaults(expression, SET_OPERATORS)),
  ];
}

/** A term's `labelSelector`, and the keys that the API server merges into it from the pod's own labels. */
export function* podSelectorFaults(term: Field<PodAffinityTerm>, own: Labels | undefined): Iterable<Finding> {
  const { labelSelector, mismatchLabelKeys } = term.value;
  yield* labelSelectorFaults(term.get('labelSelector'));
  const keys = term.get('matchLabelKeys').items();
  for (const key of [...keys, ...term.get('mismatchLabelKeys').items()]) {
    yield* labelSelector
      ? named(key, 'label key', labelKeyFault)
      : fault(key, `the key \`${key.value}\` has no \`labelSelector\` to be merged into`, 'add `labelSelector: {}`');
  }
  const selected = [...Object.keys(labelSelector?.matchLabels ?? {}), ...(labelSelector?.matchExpressions ?? []).map(({ key }) => key)];
  for (const key of keys) {
    const isSelected = selected.includes(key.value) && entryOf(own, key.value) !== undefined;
    if (isSelected || mismatchLabelKeys?.includes(key.value)) {
      const other = isSelected ? 'labelSelector' : 'mismatchLabelKeys';
      yield* fault(key, `\`${key.value}\` is in both \`matchLabelKeys\` and \`${other}\``, 'remove one of the two');
    }
  }
}
