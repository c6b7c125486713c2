import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

/** Holds all that is built or installed. Every checkout shares it. */
export const CACHE = resolve(process.env.RAYFIT_CONFORMANCE_CACHE ?? join(homedir(), '.cache', 'rayfit-conformance'));

/** The path of a file in the cache. If it is missing, `make` writes a draft, which appears only once it is whole. */
export async function cached(name: string, make: (draft: string) => Promise<unknown>): Promise<string> {
  const file = join(CACHE, name);
  if (existsSync(file)) return file;
  console.error(`installing ${file}`);
  mkdirSync(dirname(file), { recursive: true });
  const draft = `${file}.${process.pid}`;
  await make(draft);
  renameSync(draft, file);
  return file;
}
