import { isAbsolute, relative, resolve, sep } from 'node:path';

/** The file name that standard input has in a report. */
export const STDIN = '<stdin>';

export interface Root {
  /** The folder that the report's file names start from. */
  readonly cwd: string;
  /** The top of the repository. */
  readonly top: string;
}

/** A file's path from the top, with forward slashes, as code hosts match it. Undefined if it lies outside. */
export function pathWithin({ cwd, top }: Root, file: string): string | undefined {
  const path = relative(top, resolve(cwd, file));
  const parts = path.split(sep);
  return isAbsolute(path) || parts[0] === '..' ? undefined : parts.join('/');
}
