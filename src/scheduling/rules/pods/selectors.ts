import type { PodAffinityTerm } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { selectorFaults } from '../../model/label-syntax';
import { entryOf, type Labels } from '../../model/labels';
import { labelKeyFault } from '../../model/names';
import { fault, named } from './checks';

/** A term's `labelSelector`, and the keys that the API server merges into it from the pod's own labels. */
export function* podSelectorFaults(term: Field<PodAffinityTerm>, own: Labels | undefined): Iterable<Finding> {
  const { labelSelector, mismatchLabelKeys } = term.value;
  yield* selectorFaults(term.get('labelSelector'));
  const keys = term.get('matchLabelKeys').items();
  for (const key of [...keys, ...term.get('mismatchLabelKeys').items()]) {
    yield* labelSelector
      ? named(key, 'label key', labelKeyFault)
      : fault(key, `the key \`${key.value}\` has no \`labelSelector\` to be merged into`, 'add `labelSelector: {}`');
  }
  const selected = [
    ...Object.keys(labelSelector?.matchLabels ?? {}),
    ...(labelSelector?.matchExpressions ?? []).map(({ key }) => key),
  ];
  for (const key of keys) {
    const isSelected = selected.includes(key.value) && entryOf(own, key.value) !== undefined;
    if (isSelected || mismatchLabelKeys?.includes(key.value)) {
      const other = isSelected ? 'labelSelector' : 'mismatchLabelKeys';
      yield* fault(key, `\`${key.value}\` is in both \`matchLabelKeys\` and \`${other}\``, 'remove one of the two');
    }
  }
}
