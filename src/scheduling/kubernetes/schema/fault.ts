import { formatPath, type Path } from '../../model/field';
import type { Finding } from '../../model/finding';

export type SchemaRuleId =
  | 'duplicate-entry'
  | 'invalid-metadata'
  | 'invalid-object-name'
  | 'invalid-quantity'
  | 'invalid-value'
  | 'missing-field'
  | 'unknown-api-version'
  | 'unknown-field'
  | 'unknown-kind'
  | 'unquoted-fraction'
  | 'unreleased-field'
  | 'wrong-type';

/** A finding of the schema walk, with the id of the rule that reports it. */
export interface SchemaFault extends Finding {
  readonly rule: SchemaRuleId;
  /** For an unknown field, the fields that it may have been meant for. */
  readonly meant?: readonly Path[];
}

/** What is wrong with a value, wherever it stands. */
export interface Flaw {
  readonly rule: SchemaRuleId;
  /** Follows the field's name in the message: "must be a string". */
  readonly predicate: string;
  readonly help: string;
  /** Set when the value still has the type that later rules expect. */
  readonly keepsType?: boolean;
}

const LONGEST_QUOTATION = 70;

/** The user's text in backticks, on one line and cut short. */
export function quoted(value: string): string {
  const shown = value.length > LONGEST_QUOTATION ? `${value.slice(0, LONGEST_QUOTATION)}...` : value;
  return `\`${JSON.stringify(shown).slice(1, -1)}\``;
}

/** The end of a path, as a message names it: `replicas`, `args[2]`. */
export function subjectOf(path: Path): string {
  const start = path.findLastIndex((key) => typeof key === 'string');
  return quoted(String(path[start]) + formatPath(path.slice(start + 1)));
}
