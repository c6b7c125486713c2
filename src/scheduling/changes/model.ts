import type { ObjectReference, SourceLocation } from '../model/report';

/** What a change can do, the gravest first. */
export const EFFECTS = [
  'refused',
  'deleted',
  'recreates-pods',
  'requeues',
  'suspends',
  'second-cluster',
  'orphans-pods',
  'left-suspended',
  'never-applied',
  'rolls-pods',
  'future-pods',
  'unknown',
  'resumes',
  'created',
  'in-place',
] as const;

/** What a change does to what is running. */
export type ChangeEffect = (typeof EFFECTS)[number];

/** One field that differs. */
export interface FieldChange {
  /** In the new object, or in the old one for a list item that is gone. */
  readonly path: string;
  /** `reordered` is for a list that has the same items in another order. */
  readonly action: 'added' | 'removed' | 'changed' | 'reordered';
  /** The old value as text. Absent when there was none, or when it may be a secret. */
  readonly before?: string;
  /** The new value as text. Absent when there is none, or when it may be a secret. */
  readonly after?: string;
  /** Where the user wrote it, when that is known. */
  readonly location?: SourceLocation;
}

/** The fields of one object that have one effect. */
export interface Change {
  /** The object that changes. */
  readonly object: ObjectReference;
  /** What happens to what is running. */
  readonly effect: ChangeEffect;
  /** The same in words. */
  readonly message: string;
  /** What else follows, and what to do about it. */
  readonly notes: string[];
  /** Empty when the whole object is added or removed. */
  readonly fields: FieldChange[];
  /** For `second-cluster`: whether both clusters fit at once on the nodes of the new set, with nothing else there. */
  readonly room?: 'fits' | 'never' | 'unknown';
}

/** What applying one set of objects over another does. */
export interface Diff {
  /** By object, and the gravest first within one. */
  readonly changes: Change[];
  /** How many objects are the same in both. */
  readonly unchanged: number;
}
