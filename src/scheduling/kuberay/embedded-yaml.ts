import { isMapping } from '../model/mapping';
import { parseYaml } from '../yaml';

/** What keeps the operator from reading text as a YAML mapping, as a phrase that follows the field's name. */
export function mappingFault(text: string): string | undefined {
  const parsed = parseYaml(text);
  if ('error' in parsed) return `cannot be read: ${parsed.error}`;
  return parsed.value === null || isMapping(parsed.value) ? undefined : 'is not a YAML mapping';
}
