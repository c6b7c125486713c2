import type { Field } from '../model/field';
import { isMapping } from '../model/mapping';
import { parseYaml } from '../yaml';

/** The document that a string holds, which is absent if it cannot be read. */
export function parsedField(field: Field<string | undefined>): Field {
  const parsed = field.value ? parseYaml(field.value) : undefined;
  return field.standingFor(parsed && 'value' in parsed ? parsed.value : undefined);
}

/** What keeps the operator from reading text as a YAML mapping, as a phrase that follows the field's name. */
export function mappingFault(text: string): string | undefined {
  const parsed = parseYaml(text);
  if ('error' in parsed) return `cannot be read: ${parsed.error}`;
  return parsed.value === null || isMapping(parsed.value) ? undefined : 'is not a YAML mapping';
}
