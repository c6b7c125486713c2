import { parseDocument, type YamlDocument } from '../manifests/documents';
import type { SourceFile } from '../manifests/source-file';
import type { Path } from '../scheduling/model/field';
import type { SourceLocation } from '../scheduling/model/report';
import { applyOverride, type Override } from './overrides';

const WRITTEN_KEY = /^[^\s:]+/;
const WRITTEN_VALUE = /^(?:"[^"]*"|'[^']*'|\S+?)\s*:\s+([^\s,\]}]+)/;
const WRITTEN_ITEM = /^([^\s,\]}]+)/;

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((key, depth) => path[depth] === key);
}

export function valueAt(root: unknown, path: Path): unknown {
  const step = (value: unknown, key: string | number): unknown =>
    typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined;
  return path.reduce(step, root);
}

/** A file with its overrides laid over it, which knows where each value was written. */
export class ConfigSource {
  readonly value: unknown;
  private readonly document: YamlDocument;
  /** Each with its path in indexes, and the latest first. */
  private readonly overrides: Override[] = [];

  constructor(
    private readonly file: SourceFile,
    overrides: readonly Override[],
  ) {
    this.document = parseDocument(file.text, file.name);
    this.value = this.document.value ?? {};
    for (const override of overrides) {
      const { root, path } = applyOverride(this.value, override);
      this.value = root;
      this.overrides.unshift({ ...override, path });
    }
  }

  /** The override that gave the value at this path, or that made the way to it. */
  overrideOf(path: Path): Override | undefined {
    const isInFile = valueAt(this.document.value, path) !== undefined || path.length === 0;
    return this.overrides.find((each) => startsWith(path, each.path) || (!isInFile && startsWith(each.path, path)));
  }

  /** An override has no line, so its flag stands for the file and its line is 0. */
  locate(path: Path): SourceLocation {
    const override = this.overrideOf(path);
    return override ? { file: override.flag, line: 0, column: 0 } : this.document.locate(path);
  }

  /** A key as it was typed, where YAML may have read it as something else. */
  writtenKey(path: Path): string | undefined {
    return WRITTEN_KEY.exec(this.textFrom(path))?.[0];
  }

  /** A number or a boolean as it was typed, if that is on the line of its key. */
  writtenValue(path: Path): string | undefined {
    const written = (typeof path.at(-1) === 'number' ? WRITTEN_ITEM : WRITTEN_VALUE).exec(this.textFrom(path))?.[1];
    return written !== undefined && /^[\w.+-]+$/.test(written) ? written : undefined;
  }

  private textFrom(path: Path): string {
    const { line, column } = this.locate(path);
    return line === 0 ? '' : (this.file.line(line)?.slice(column - 1) ?? '');
  }
}
