import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';

const MOST_BYTES = 100_000;

/**
 * Stops V8 from making machine code of what runs only a few times. That saves a small check a tenth, and would cost a
 * large one as much. Call it after `loadBundle`, since V8 takes bytecode only under the flags that it was recorded with.
 */
export function tuneIfShort(args: readonly string[]): void {
  // Flags come and go, and V8 complains of one that it does not know. These were measured on Node 20.
  if (!process.versions.v8.startsWith('11.') || !isShort(args)) return;
  setFlagsFromString('--no-sparkplug --regexp-tier-up-ticks=200');
}

/** Whether the arguments name no folder or stream, and only small files. */
export function isShort(args: readonly string[]): boolean {
  return args.reduce((bytes, arg) => bytes + sizeOf(arg), 0) <= MOST_BYTES;
}

function sizeOf(arg: string): number {
  if (arg === '-' || arg === '--cluster') return Infinity;
  try {
    const stats = statSync(arg);
    return stats.isFile() ? stats.size : Infinity;
  } catch {
    // A flag, or a path that the command will report.
    return 0;
  }
}
