import type { Field } from '../../model/field';
import { isMapping } from '../../model/mapping';
import type { Scope } from '../../scope';
import { SUPPRESSION_PREFIX } from '../../suppressions';
import { rayCluster } from '../examples';

/** Every suppression annotation, even on an object that is refused: that is when a broken one matters most. */
export function* suppressionAnnotations(scope: Scope): Iterable<{ readonly rule: string; readonly at: Field }> {
  for (const { manifest } of scope.inspections) {
    const { annotations } = manifest;
    for (const key of isMapping(annotations.value) ? Object.keys(annotations.value) : []) {
      if (key.startsWith(SUPPRESSION_PREFIX))
        yield { rule: key.slice(SUPPRESSION_PREFIX.length), at: annotations.at(key) };
    }
  }
}

export function suppressing(rule: string, reason: string): object[] {
  return [rayCluster({ metadata: { annotations: { [SUPPRESSION_PREFIX + rule]: reason } } })];
}
