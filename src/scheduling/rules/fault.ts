import type { Field } from '../model/field';
import type { Finding } from '../model/finding';

/** One row of a table of conditions: a finding if there is a field to point at. */
export function fault(at: Field | false | undefined, message: string, help: string): Finding[] {
  return at ? [{ at, message, help }] : [];
}
