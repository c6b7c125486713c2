import { ManifestError, startOf } from './error';

const MIB = 1024 * 1024;

/** A little under the longest string that Node can hold. */
export const MOST_BYTES = 500 * MIB;
const MOST_OBJECTS = 1_000_000;

export function refuseIfTooLarge(size: number, file: string): void {
  if (size <= MOST_BYTES) return;
  const reason = `the input is larger than ${MOST_BYTES / MIB} MiB`;
  throw new ManifestError('input-too-large', reason, 'split it into several files', startOf(file));
}

export function refuseIfTooMany(count: number, file: string): void {
  if (count <= MOST_OBJECTS) return;
  const reason = `the file holds more than ${MOST_OBJECTS} objects or documents`;
  throw new ManifestError('input-too-large', reason, 'check fewer at a time', startOf(file));
}
