import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { decode } from '../manifests/decode';
import { ManifestError, startOf } from '../manifests/error';
import { refuseIfTooLarge } from '../manifests/limits';
import type { Io } from './command';

const CAUSES = new Map<string | undefined, readonly [reason: string, help: string]>([
  ['ENOENT', ['there is no such file or folder', 'check the path']],
  ['ENOTDIR', ['a part of the path is not a folder', 'check the path']],
  ['EISDIR', ['this is a folder, not a file', 'name a file']],
  ['EACCES', ['permission to read it is denied', 'check its owner and mode']],
  ['ELOOP', ['its symbolic links form a loop', 'mend or remove the link']],
]);

/** Turns what the file system threw into words. */
export function unreadable(error: unknown, file: string): ManifestError {
  if (error instanceof ManifestError) return error;
  const { code, message } = error as NodeJS.ErrnoException;
  const [reason, help] = CAUSES.get(code) ?? [`it cannot be read: ${message}`, 'check the path'];
  return new ManifestError('unreadable-file', reason, help, startOf(file));
}

/** The text of a file, named as the user gave it. Throws a `ManifestError`. */
export function readText(file: string, { cwd }: Io): string {
  try {
    const path = resolve(cwd, file);
    refuseIfTooLarge(statSync(path).size, file);
    return decode(readFileSync(path), file);
  } catch (error) {
    throw unreadable(error, file);
  }
}

/** The text of a stream, which is refused as soon as it is too long. Throws a `ManifestError`. */
export async function readStream(open: Io['stdin'], name: string): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of open()) {
      refuseIfTooLarge((size += chunk.length), name);
      chunks.push(chunk);
    }
    return decode(Buffer.concat(chunks), name);
  } catch (error) {
    throw unreadable(error, name);
  }
}
