// Live objects have no schema here, so each value is read with a check of its type.
import type { Field } from '../model/field';
import type { Manifest } from '../model/manifest';
import type { WorkloadState, WorkloadStatus } from './model';

/** A state with its evidence. */
export type Reading = Pick<WorkloadStatus, 'state' | 'outlook' | 'message' | 'notes'>;

function reading(outlook: Reading['outlook']): (state: WorkloadState, message: string, ...notes: string[]) => Reading {
  return (state, message, ...notes) => ({ state, outlook, message, notes: notes.filter((note) => note !== '') });
}

export const reached = reading('reached');
export const waiting = reading('waiting');
export const stuck = reading('stuck');

export function valueOf(field: Field, path: string): unknown {
  return field.at(...path.split('.')).value;
}

/** Empty when there is no string. */
export function textOf(field: Field | undefined, path: string): string {
  const value = field && valueOf(field, path);
  return typeof value === 'string' ? value : '';
}

export function numberOf(field: Field | undefined, path: string): number | undefined {
  const value = field && valueOf(field, path);
  return typeof value === 'number' ? value : undefined;
}

export function itemsOf(field: Field, path: string): Field[] {
  return field.at(...path.split('.')).items();
}

export function conditionOf({ root }: Manifest, type: string): Field | undefined {
  return itemsOf(root, 'status.conditions').find((condition) => textOf(condition, 'type') === type);
}

export function holds(manifest: Manifest, type: string): boolean {
  return textOf(conditionOf(manifest, type), 'status') === 'True';
}

export function isDeleting({ root }: Manifest): boolean {
  return textOf(root, 'metadata.deletionTimestamp') !== '';
}

/** Whether a status or condition was written for an earlier spec than the object has now. */
export function isOutdated(written: Field | undefined, { root }: Manifest): boolean {
  return (numberOf(written, 'observedGeneration') ?? Infinity) < (numberOf(root, 'metadata.generation') ?? 0);
}

/** `headline: detail`, with only the first line of the detail: the rest may be a job's log. */
export function withDetail(headline: string, detail: string): string {
  const [line = ''] = detail.trim().split('\n');
  return line === '' ? headline : `${headline}: ${line}`;
}
