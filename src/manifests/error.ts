import type { SourceLocation } from '../scheduling/model/report';

/** The ids under which a report lists input that could not be read. */
export type InputFault =
  'unreadable-file' | 'invalid-yaml' | 'duplicate-key' | 'unrendered-template' | 'input-too-large' | 'no-input';

/** Input that cannot be read as Kubernetes objects. It never quotes a value, since that may be a secret. */
export class ManifestError extends Error {
  override readonly name = 'ManifestError';

  constructor(
    /** The kind of fault. */
    readonly rule: InputFault,
    /** What is wrong, without the place. */
    readonly reason: string,
    /** What to change. */
    readonly help: string,
    /** Where it is. A fault of the whole file is at its first line. */
    readonly location: SourceLocation,
  ) {
    super(`${location.file}:${location.line}:${location.column}: ${reason}; ${help}`);
  }
}

export function startOf(file: string): SourceLocation {
  return { file, line: 1, column: 1 };
}
