import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import type * as Main from './main';

/** `main`, and all that `check` imports, as one function in ASCII. `projenrc/bundle.mjs` writes it. */
export const BUNDLE = join(__dirname, 'check.bundle.js');
/** V8's bytecode for the bundle. Another Node finds none, and compiles the source. */
export const BYTECODE = join(__dirname, `check.${process.version}-${process.arch}.cache`);

type ModuleWrapper = (module: object, load: NodeJS.Require, folder: string) => void;

/** Undefined where only `tsc` has run. */
export function loadBundle(): { readonly exports: typeof Main; readonly script: Script } | undefined {
  if (!existsSync(BUNDLE)) return undefined;
  const script = new Script(readFileSync(BUNDLE, 'latin1'), {
    filename: BUNDLE,
    cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
  });
  const loaded = { exports: {} as typeof Main, script };
  (script.runInThisContext() as ModuleWrapper)(loaded, require, __dirname);
  return loaded;
}

/**
 * Stops V8 from making machine code of what runs only a few times, which is a tenth of a small check. Hot code is still
 * optimized. Call it after `loadBundle`, since V8 takes bytecode only under the flags that it was recorded with.
 */
export function tuneForShortRun(): void {
  // Flags come and go, and V8 complains of one that it does not know. These were measured on Node 20.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--no-sparkplug --regexp-tier-up-ticks=200');
}
