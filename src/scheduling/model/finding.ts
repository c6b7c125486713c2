import type { Field } from './field';
import type { Manifest } from './manifest';

/** A piece of evidence. One that names a field is printed with that field's file and line. */
export type Note = string | { readonly text: string; readonly at: Field };

/** What a rule says of one fault. The check turns it into a diagnostic. */
export interface Finding {
  /** The smallest field that shows the fault. */
  readonly at: Field;
  /** A short lower-case headline that stands alone, with identifiers in backticks. */
  readonly message: string;
  readonly notes?: readonly Note[];
  /** What to change. */
  readonly help: string;
  /** Set when the fault is likely but not proven here: it is then a warning, whatever the rule's severity. */
  readonly unproven?: boolean;
}

/** Something that a rule could not judge. It keeps a workload's verdict from being `fits`. */
export interface NotChecked {
  readonly manifest: Manifest;
  readonly reason: string;
}

export type Outcome = Finding | NotChecked;

export function notChecked(manifest: Manifest, reason: string): NotChecked {
  return { manifest, reason };
}
