// Most YAML, and nearly all that tools print, is indented lines with one short value each. This reads just that,
// several times quicker than a full parser. At anything else, faults included, it gives up and js-yaml takes over.
import { type Marks, mark } from './marks';
import { resolvePlain } from './scalars';

const BEYOND_ASCII_LINES = /[^\n -~]/;
const KEY = /[A-Za-z][\w./-]{0,320}:(?![^ \n])/y;
const PLAIN = /(?:[\w./$]|-[\w-])(?:[^:#{ \n]+|:(?=[^ \n])| +(?=[^ #\n])){0,500}/y;
const QUOTED = /"[^"\\\n]*"|'[^'\n]*'/y;
const EMPTY_COLLECTION = /\{\}|\[\]/y;
const DEEPEST = 50;
const [NEWLINE, SPACE, HASH, DASH] = [10, 32, 35, 45];

/** The one document in the text, exactly as `compose` would give it, or undefined if it takes a full parser. */
export function readPlainBlock(text: string, marks?: Marks): unknown[] | undefined {
  return BEYOND_ASCII_LINES.test(text) ? undefined : new BlockReader(text, marks).documents();
}

/** Each method that reads a value gives undefined to give up, and otherwise stops at the next line's first word. */
class BlockReader {
  private offset = 0;
  private lineStart = 0;

  constructor(
    private readonly text: string,
    private readonly marks: Marks | undefined,
  ) {}

  documents(): unknown[] | undefined {
    this.skipToWord();
    const start = this.offset;
    const documents = [this.collection(0)];
    if (documents[0] === undefined || this.column >= 0) return undefined;
    mark(this.marks, documents, 0, start);
    return documents;
  }

  /** Negative at the end of the text. */
  private get column(): number {
    return this.offset < this.text.length ? this.offset - this.lineStart : -1;
  }

  private get isAtDash(): boolean {
    return this.text.charCodeAt(this.offset) === DASH && this.text.charCodeAt(this.offset + 1) === SPACE;
  }

  private collection(depth: number): unknown {
    if (depth > DEEPEST || this.column < 0) return undefined;
    return this.isAtDash ? this.list(depth + 1) : this.mapping(depth + 1);
  }

  private list(depth: number): unknown[] | undefined {
    const { column } = this;
    const list: unknown[] = [];
    while (this.column === column && this.isAtDash) {
      this.offset++;
      if (!this.skipToWord()) return undefined;
      mark(this.marks, list, list.length, this.offset);
      const item = this.isAtDash || this.endOf(KEY) > 0 ? this.collection(depth) : this.lastOnLine();
      if (item === undefined) return undefined;
      list.push(item);
    }
    return this.column > column ? undefined : list;
  }

  private mapping(depth: number): object | undefined {
    const { column } = this;
    const mapping: Record<string, unknown> = {};
    while (this.column === column) {
      const end = this.endOf(KEY);
      if (end < 0) return undefined;
      const key = this.text.slice(this.offset, end - 1);
      if (resolvePlain(key) !== key || Object.hasOwn(mapping, key)) return undefined;
      mark(this.marks, mapping, key, this.offset);
      this.offset = end;
      const value = this.skipToWord() ? this.lastOnLine() : this.valueBelow(column, depth);
      if (value === undefined) return undefined;
      mapping[key] = value;
    }
    return this.column > column ? undefined : mapping;
  }

  /** A list may stand at the column of its key. */
  private valueBelow(keyColumn: number, depth: number): unknown {
    return this.column > keyColumn || (this.column === keyColumn && this.isAtDash) ? this.collection(depth) : null;
  }

  private lastOnLine(): unknown {
    const value = this.inlineValue();
    return value === undefined || this.text.charCodeAt(this.offset) === HASH || this.skipToWord() ? undefined : value;
  }

  private inlineValue(): unknown {
    const plain = this.take(PLAIN);
    if (plain !== undefined) {
      const value = resolvePlain(plain);
      if (typeof value === 'bigint') return Number(value);
      return typeof value === 'number' && !Number.isFinite(value) ? undefined : value;
    }
    const empty = this.take(EMPTY_COLLECTION);
    if (empty !== undefined) return empty === '{}' ? {} : [];
    return this.take(QUOTED)?.slice(1, -1);
  }

  /** Passes spaces, comments and line breaks. Tells whether it found a word on the same line. */
  private skipToWord(): boolean {
    const { text, lineStart } = this;
    let { offset } = this;
    for (; offset < text.length; offset++) {
      const code = text.charCodeAt(offset);
      if (code === NEWLINE) this.lineStart = offset + 1;
      else if (code === HASH) offset = endOfLine(text, offset) - 1;
      else if (code !== SPACE) break;
    }
    this.offset = offset;
    return offset < text.length && this.lineStart === lineStart;
  }

  /** Where a match that starts here ends, or -1. */
  private endOf(pattern: RegExp): number {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? pattern.lastIndex : -1;
  }

  private take(pattern: RegExp): string | undefined {
    const { offset } = this;
    const end = this.endOf(pattern);
    if (end < 0) return undefined;
    this.offset = end;
    return this.text.slice(offset, end);
  }
}

function endOfLine(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}
