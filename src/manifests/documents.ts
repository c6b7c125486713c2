import type { Path } from '../scheduling/model/field';
import type { SourceLocation } from '../scheduling/model/report';
import { compose, type ComposeOptions } from '../scheduling/yaml/compose';
import { YamlFault } from '../scheduling/yaml/fault';
import type { Marks } from '../scheduling/yaml/marks';
import { type InputFault, ManifestError, startOf } from './error';
import { refuseIfTooLarge, refuseIfTooMany } from './limits';
import { isList, listSpans } from './lists';
import { SourceFile } from './source-file';
import { documentSpans, type Span } from './spans';

/** A parsed value that can say where its parts were written. */
export interface YamlDocument {
  readonly value: unknown;
  /** The place of the key or item at a path, or of its nearest ancestor that is present. */
  readonly locate: (path: Path) => SourceLocation;
}

/** In characters. Parsing takes about ten times the size of what is parsed at once. */
const LONG_LIST = 100_000;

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
  // Cutting is quick and parsing is not, so a file of too many documents is refused before any is read.
  const spans: Span[] = [];
  for (const span of documentSpans(source.text)) refuseIfTooMany(spans.push(span), source.name);
  for (const span of spans) {
    yield* (longListIn(source, span, aliased) ?? documentsIn(source, span, aliased)).filter(
      ({ value }) => value !== null,
    );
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

/** Reads a long List an item at a time. Undefined if that cannot be done, as when an alias joins two items. */
function longListIn(source: SourceFile, span: Span, aliased: ComposeOptions['aliased']): YamlDocument[] | undefined {
  const list = span.end - span.start > LONG_LIST ? listSpans(source.text, span) : undefined;
  if (!list) return undefined;
  refuseIfTooMany(list.items.length, source.name);
  const tally = { ...aliased };
  try {
    const [shell, ...others] = compose(list.shell, { strict: true, aliased: tally });
    if (!isList(shell) || shell.items?.length || others.length > 0) return undefined;
    const items = list.items.flatMap((item) => documentsIn(source, item, tally));
    aliased.count = tally.count;
    // An item of a block list keeps its dash, and so is read as a list of one.
    const locate = ([, index, ...rest]: Path): SourceLocation =>
      items[Number(index)]?.locate(rest) ?? source.locate(span.start);
    return [{ value: { ...shell, items: items.map(({ value }) => value) }, locate }];
  } catch (error) {
    if (error instanceof YamlFault || error instanceof ManifestError) return undefined;
    throw error;
  }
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
