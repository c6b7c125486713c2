import { join } from 'node:path';
import { ROOT } from '../generated-files';
import { SUBPATHS } from '../packaging';

export interface EntryPoint {
  /** As users import it. */
  readonly specifier: string;
  /** For the names of its files. */
  readonly slug: string;
  /** Its compiled declarations, which leave out what is `@internal`. */
  readonly declarations: string;
}

export const ENTRY_POINTS: readonly EntryPoint[] = ['', ...SUBPATHS].map((subpath) => ({
  specifier: subpath ? `rayfit/${subpath}` : 'rayfit',
  slug: subpath || 'rayfit',
  declarations: join(ROOT, 'lib', subpath, 'index.d.ts'),
}));
