import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';

const MOST_BYTES = 100_000;

/** Nearly all of a small check runs a few times, too few to be worth machine code. */
const SHORT_RUN = '--no-sparkplug --interrupt-budget=2000000 --regexp-tier-up-ticks=200';
/** Each rule makes one pass, and has often ended by the time that the optimizer is done with it. */
const LONG_RUN = '--interrupt-budget=400000 --max-inlined-bytecode-size-cumulative=150';

/**
 * Spares V8 the compiling that a check does not gain from.
 * Call it once the bundle is read, since V8 takes bytecode only under the flags that it was recorded with.
 */
export function tuneV8(args: readonly string[]): void {
  // Flags come and go, and V8 complains of one that it does not know. These were measured on Node 20.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString(isShort(args) ? SHORT_RUN : LONG_RUN);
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
