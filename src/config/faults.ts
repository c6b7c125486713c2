import { formatPath, type Path } from '../scheduling/model/field';
import type { Diagnostic } from '../scheduling/model/report';
import { counted } from '../scheduling/model/wording';
import { type ConfigSource, valueAt } from './source';

/** What is wrong with the value at a path of the file. */
export interface Fault {
  readonly path: Path;
  /** A phrase that follows the path. */
  readonly message: string;
  readonly help: string;
}

/** A file whose keys or values are wrong, so that nothing can be rendered from it. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';
  /** In the order of their lines. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(faults: readonly Fault[], source: ConfigSource) {
    super(`the file has ${counted(faults.length, 'fault')}`);
    this.diagnostics = faults
      .map((fault) => toDiagnostic(fault, source))
      .sort((a, b) => a.location.line - b.location.line || a.location.column - b.location.column);
  }
}

function toDiagnostic(
  { path, message, help }: Fault,
  source: ConfigSource,
): Diagnostic & Required<Pick<Diagnostic, 'location'>> {
  const override = source.overrideOf(path.slice(0, -1));
  const isMissing = valueAt(source.value, path) === undefined;
  return {
    rule: 'invalid-config',
    severity: 'error',
    message: `${path.length === 0 ? 'the file' : `\`${formatPath(path)}\``} ${message}`,
    object: { kind: '', name: '' },
    path: '',
    notes: [],
    help,
    location: source.locate(isMissing && override ? override.path : path),
  };
}
