import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { ManifestError } from '../manifests/error';
import { unreadable } from './read';

/** What became of one path. */
export type Found =
  | { readonly kind: 'file'; readonly name: string; readonly isNamed: boolean }
  /** Standard input as `-`, or a pipe such as `<(helm template .)`. */
  | { readonly kind: 'stream'; readonly name: string }
  | { readonly kind: 'passed-over'; readonly name: string; readonly reason: string }
  | { readonly kind: 'unreadable'; readonly error: ManifestError };

const MANIFEST_EXTENSION = /\.(?:ya?ml|json)$/i;

/** The files that the paths lead to, each once, in the order given and by name within a folder. */
export function* walk(paths: readonly string[], cwd: string): Iterable<Found> {
  const seen = new Set<string>();
  const named = new Set(paths.map((path) => resolve(cwd, path)));

  function* visit(name: string): Generator<Found, void, void> {
    const path = resolve(cwd, name);
    const isNamed = named.has(path);
    try {
      const stats = statSync(path);
      if (isNamed && !stats.isFile() && !stats.isDirectory()) return yield { kind: 'stream', name };
      if (!isNamed && !isOfInterest(name, stats)) return;
      if (!isNamed && /^(?:\.|node_modules$)/.test(basename(name))) {
        return yield { kind: 'passed-over', name, reason: 'hidden files and folders, and node_modules, are not read' };
      }
      const real = realpathSync.native(path);
      if (seen.has(real)) return;
      seen.add(real);
      if (stats.isFile()) return yield { kind: 'file', name, isNamed };

      const before = seen.size;
      for (const entry of readdirSync(path).sort()) yield* visit(join(name, entry));
      if (isNamed && seen.size === before)
        yield { kind: 'passed-over', name, reason: 'no further YAML or JSON file is there' };
    } catch (error) {
      const isBrokenLink = (error as NodeJS.ErrnoException).code === 'ENOENT' && !isNamed;
      if (!isBrokenLink || MANIFEST_EXTENSION.test(name)) yield { kind: 'unreadable', error: unreadable(error, name) };
    }
  }

  for (const path of new Set(paths)) {
    // An unset shell variable gives an empty path, which must not pass for the working folder.
    if (path === '') yield { kind: 'unreadable', error: unreadable({ code: 'ENOENT' }, '""') };
    else if (path === '-') yield { kind: 'stream', name: path };
    else yield* visit(path);
  }
}

function isOfInterest(name: string, stats: Stats): boolean {
  return stats.isDirectory() || (stats.isFile() && MANIFEST_EXTENSION.test(name));
}
