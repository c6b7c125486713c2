import type { KubernetesObject } from '../scheduling/model/manifest';
import { isMapping } from '../scheduling/model/mapping';
import { endOfJson, type Span } from './spans';

/** A `List`, or a typed one such as a `NodeList`. */
export function isList(value: unknown): value is KubernetesObject & { kind: string; items: unknown[] | null } {
  if (!isMapping(value) || typeof value.kind !== 'string' || !value.kind.endsWith('List')) return false;
  return Array.isArray(value.items) || value.items === null;
}

interface ListSpans {
  /** The document without its items. */
  readonly shell: string;
  readonly items: readonly Span[];
}

/** A guess, from the layout alone, at where a List's items are. Parsing the pieces shows whether it was right. */
export function listSpans(text: string, span: Span): ListSpans | undefined {
  const document = text.slice(span.start, span.end);
  const items = document.trimStart().startsWith('{') ? jsonItems(document) : blockItems(document);
  const [first, last] = [items[0], items.at(-1)];
  if (!first || !last) return undefined;
  return {
    shell: document.slice(0, first.start) + document.slice(last.end),
    items: items.map(({ start, end }) => ({ start: span.start + start, end: span.start + end })),
  };
}

function blockItems(document: string): Span[] {
  const opening = /^items:[ \t]*\r?\n(?=( *)- )/m.exec(document);
  if (!opening) return [];
  const boundary = new RegExp(`\\n(?:(${opening[1]}- )|[^\\s#])`, 'g');
  const items: Span[] = [];
  for (let start = opening.index + opening[0].length; ;) {
    boundary.lastIndex = start;
    const next = boundary.exec(document);
    const end = next ? next.index + 1 : document.length;
    items.push({ start, end });
    if (next?.[1] === undefined) return items;
    start = end;
  }
}

function jsonItems(document: string): Span[] {
  const opening = /"items"\s*:\s*\[\s*(?=\{)/.exec(document);
  if (!opening) return [];
  const comma = /\s*,\s*(?=\{)/y;
  const items: Span[] = [];
  for (let start = opening.index + opening[0].length; ; start = comma.lastIndex) {
    comma.lastIndex = endOfJson(document, start, document.length);
    items.push({ start, end: comma.lastIndex });
    if (!comma.test(document)) return items;
  }
}
