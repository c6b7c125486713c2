import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** Inside the package, so that programs built here find `rayfit` by name. */
const FOLDER = join(__dirname, '.cache');

export function scratch(...names: string[]): string {
  mkdirSync(FOLDER, { recursive: true });
  return join(FOLDER, ...names);
}

export function clearScratch(): void {
  rmSync(FOLDER, { recursive: true, force: true });
}
