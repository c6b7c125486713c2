import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Main from './main';

/** `main`, and all that `check` imports, as one function in ASCII. `projenrc/bundle.mjs` writes it. */
export const BUNDLE = join(__dirname, 'check.bundle.js');
/** V8's bytecode for the bundle. Another Node finds none, and compiles the source. */
export const BYTECODE = join(__dirname, `check.${process.version}-${process.arch}.cache`);

type ModuleWrapper = (module: object, load: NodeJS.Require, folder: string) => void;

/** Undefined where only `tsc` has run. `beforeRun` comes when V8 has taken the bytecode, and before any of it runs. */
export function loadBundle(
  beforeRun?: () => void,
): { readonly exports: typeof Main; readonly script: Script } | undefined {
  if (!existsSync(BUNDLE)) return undefined;
  const script = new Script(readFileSync(BUNDLE, 'latin1'), {
    filename: BUNDLE,
    cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
  });
  beforeRun?.();
  const loaded = { exports: {} as typeof Main, script };
  (script.runInThisContext() as ModuleWrapper)(loaded, require, __dirname);
  return loaded;
}
