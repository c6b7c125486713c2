import type { Path } from '../scheduling/model/field';
import type { SourceLocation } from '../scheduling/model/report';
import { compose, type ComposeOptions, type Marks } from '../scheduling/yaml/compose';
import { YamlFault } from '../scheduling/yaml/fault';
import { type InputFault, ManifestError, startOf } from './error';
import { refuseIfTooLarge } from './limits';
import { SourceFile } from './source-file';
import { documentSpans, type Span } from './spans';

/** A parsed value that can say where its parts were written. */
export interface YamlDocument {
  readonly value: unknown;
  /** The place of the key or item at a path, or of its nearest ancestor that is present. */
  readonly locate: (path: Path) => SourceLocation;
}

const RULE_OF_FAULT: Readonly<Record<YamlFault['kind'], InputFault>> = {
  syntax: 'invalid-yaml',
  'duplicate-key': 'duplicate-key',
  template: 'unrendered-template',
  limit: 'input-too-large',
};

/** The documents of a YAML or JSON file that are not empty. Throws a `ManifestError`. */
export function* documentsOf(source: SourceFile): Iterable<YamlDocument> {
  refuseIfTooLarge(source.text.length, source.name);
  const aliased = { count: 0 };
  for (const span of documentSpans(source.text)) {
    yield* documentsIn(source, span, aliased).filter(({ value }) => value !== null);
  }
}

/** Reads a file that holds one document, such as the settings. An empty file gives null. Throws a `ManifestError`. */
export function parseDocument(text: string, file: string): YamlDocument {
  const [first, second] = documentsOf(new SourceFile(file, text));
  if (second) {
    throw new ManifestError('invalid-yaml', 'this file takes only one document', 'join the two', second.locate([]));
  }
  return first ?? { value: null, locate: () => startOf(file) };
}

function documentsIn(source: SourceFile, span: Span, aliased: ComposeOptions['aliased']): YamlDocument[] {
  // Few documents ever have a finding, so places are found by reading the span once more.
  let marked: { readonly values: unknown[]; readonly marks: Marks } | undefined;
  const locate = (path: Path): SourceLocation => {
    if (!marked) {
      const marks: Marks = new Map();
      marked = { values: composeSpan(source, span, { strict: true, aliased: { count: 0 }, marks }), marks };
    }
    return source.locate(span.start + offsetOf(marked.values, path, marked.marks));
  };
  return composeSpan(source, span, { strict: true, aliased }).map((value, index) => ({
    value,
    locate: (path) => locate([index, ...path]),
  }));
}

function composeSpan(source: SourceFile, { start, end }: Span, options: ComposeOptions): unknown[] {
  try {
    return compose(source.text.slice(start, end), options);
  } catch (error) {
    if (!(error instanceof YamlFault)) throw error;
    throw new ManifestError(RULE_OF_FAULT[error.kind], error.message, error.help, source.locate(start + error.offset));
  }
}

function offsetOf(root: unknown, path: Path, marks: Marks): number {
  let [value, offset] = [root, 0];
  for (const key of path) {
    const found = marks.get(value)?.get(key);
    if (found === undefined) break;
    [value, offset] = [(value as Record<string | number, unknown>)[key], found];
  }
  return offset;
}
