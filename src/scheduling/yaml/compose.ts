// js-yaml parses, and this builds the values, because kubectl differs from every js-yaml schema in more than scalars:
// a merge key overrides the keys before it, an unknown tag is ignored, and a key is resolved before it becomes text.
import {
  type AliasEvent,
  COLLECTION_STYLE,
  type Event,
  EVENT_ID,
  getScalarValue,
  SCALAR_STYLE,
  type ScalarEvent,
} from 'js-yaml';
import { isMapping, type Mapping } from '../model/mapping';
import { MOST_NESTING, nestingFault, parse, type Parsed } from './events';
import { templateFault, YamlFault } from './fault';
import { type Marks, mark } from './marks';
import { readPlainBlock } from './plain-block';
import { keyText, resolvePlain, type Scalar } from './scalars';

export const MOST_ALIASED_VALUES = 5_000_000;
/** A long string counts as several values, so that repeating one is bounded too. */
const CHARACTERS_A_VALUE = 64;
const HELM_ACTION = /\{\{-?\s*(?:\$?\.(?:Values|Release|Chart)\.|include ")/;
/** js-yaml reads a `//` comment in JSON as the start of the key that follows it. */
const COMMENTED_KEY = /^\/[/*].*"$/;

export interface ComposeOptions {
  /** Refuses duplicate keys, and Helm actions in unquoted text. */
  readonly strict: boolean;
  /** The values that aliases have added so far. The documents of one file share it. */
  readonly aliased: { count: number };
  /** Filled in when given. */
  readonly marks?: Marks;
}

interface Anchored {
  readonly value: unknown;
  readonly size: number;
  readonly height: number;
}

/** The documents in the text, as JSON values. Throws a `YamlFault`. */
export function compose(text: string, options: ComposeOptions): unknown[] {
  return readPlainBlock(text, options.marks) ?? composeInFull(text, options);
}

/** The same, always by way of js-yaml. */
export function composeInFull(text: string, options: ComposeOptions): unknown[] {
  return new Composer(parse(text), options).documents();
}

class Composer {
  private readonly anchors = new Map<string, Anchored>();
  private next = 0;
  private size = 0;
  private deepest = 0;
  private isInBrackets = false;

  constructor(
    private readonly parsed: Parsed,
    private readonly options: ComposeOptions,
  ) {}

  documents(): unknown[] {
    const documents: unknown[] = [];
    while (this.take()) {
      for (let event = this.take(); event; event = this.take()) this.append(documents, event, 0);
    }
    return documents;
  }

  /** The next event, unless it ends the collection. */
  private take(): Event | undefined {
    const event = this.parsed.events[this.next++];
    return event?.type === EVENT_ID.POP ? undefined : event;
  }

  private append(list: unknown[], event: Event, depth: number): void {
    this.mark(list, list.length, event);
    list.push(this.value(event, depth));
  }

  private value(event: Event, depth: number): unknown {
    const value = this.node(event, depth);
    if (typeof value === 'number' && !Number.isFinite(value)) {
      throw this.fault(event, 'JSON has no infinity or NaN, so kubectl cannot send this', 'quote it, or give a number');
    }
    return typeof value === 'bigint' ? Number(value) : value;
  }

  private node(event: Event, depth: number): unknown {
    if (event.type === EVENT_ID.ALIAS) return this.alias(event, depth);
    if (!('anchorStart' in event) || event.anchorStart < 0) return this.content(event, depth);

    const { size, deepest } = this;
    this.deepest = depth;
    const value = this.content(event, depth);
    const name = this.parsed.source.slice(event.anchorStart, event.anchorEnd);
    this.anchors.set(name, { value, size: this.size - size, height: this.deepest - depth });
    this.deepest = Math.max(deepest, this.deepest);
    return value;
  }

  private content(event: Event, depth: number): unknown {
    this.size++;
    if (depth > this.deepest) this.deepest = depth;
    if (event.type === EVENT_ID.SCALAR) return this.scalar(event);
    const { isInBrackets } = this;
    this.isInBrackets = 'style' in event && event.style === COLLECTION_STYLE.FLOW;
    const collection = this.collection(event, depth);
    this.isInBrackets = isInBrackets;
    return collection;
  }

  private collection(event: Event, depth: number): unknown {
    if (event.type === EVENT_ID.MAPPING) return this.textEndingInColon(event.start) ?? this.mapping(depth + 1);
    const list: unknown[] = [];
    for (let item = this.take(); item; item = this.take()) this.append(list, item, depth + 1);
    return list;
  }

  /** In `[a:]` js-yaml sees a key with no value, and kubectl the text `a:`. */
  private textEndingInColon(start: number): string | undefined {
    const { events, source } = this.parsed;
    const key = events[this.next];
    if (key?.type !== EVENT_ID.SCALAR || key.style !== SCALAR_STYLE.PLAIN || key.valueStart !== start) return undefined;
    if (!/^:[,\]]/.test(source.slice(key.valueEnd, key.valueEnd + 2))) return undefined;
    this.next += 3;
    return `${getScalarValue(source, key)}:`;
  }

  private alias(event: AliasEvent, depth: number): unknown {
    const anchored = this.anchors.get(this.parsed.source.slice(event.anchorStart, event.anchorEnd));
    if (!anchored) {
      const help = 'define the anchor earlier in the same document; if the `*` is only text, quote the value';
      throw this.fault(event, 'this alias names no anchor that is complete before it', help);
    }
    this.size += anchored.size;
    this.deepest = Math.max(this.deepest, depth + anchored.height);
    if (this.deepest > MOST_NESTING) throw nestingFault(this.offsetOf(event));
    if ((this.options.aliased.count += anchored.size) > MOST_ALIASED_VALUES) {
      const message = `aliases expand to more than ${MOST_ALIASED_VALUES} values`;
      throw this.fault(event, message, 'repeat less through aliases, or split the file', 'limit');
    }
    return anchored.value;
  }

  private scalar(event: ScalarEvent): Scalar {
    const text = getScalarValue(this.parsed.source, event);
    this.size += Math.floor(text.length / CHARACTERS_A_VALUE);
    if (this.isInBrackets && text[0] === ':' && event.style === SCALAR_STYLE.PLAIN)
      throw this.fault(event, 'inside brackets, kubectl takes no bare text that starts with `:`', 'quote the value');
    if (event.tagStart >= 0) return this.tagged(text, event);
    if (event.style !== SCALAR_STYLE.PLAIN) return text;
    if (this.options.strict && text.includes('{{') && HELM_ACTION.test(text)) throw templateFault(this.offsetOf(event));
    return resolvePlain(text);
  }

  private tagged(text: string, event: ScalarEvent): Scalar {
    const tag = this.parsed.source.slice(event.tagStart, event.tagEnd);
    const value = resolvePlain(text);
    const fits = new Map([
      ['!!null', value === null],
      ['!!bool', typeof value === 'boolean'],
      ['!!int', typeof value === 'bigint'],
      ['!!float', typeof value === 'bigint' ? BigInt.asIntN(64, value) === value : typeof value === 'number'],
      ['!!binary', /^[A-Za-z\d+/\s]*={0,2}$/.test(text.trim())],
    ]).get(tag);
    if (fits === false) throw this.fault(event, `this value is not a valid \`${tag}\``, 'correct it, or drop the tag');
    if (tag === '!!binary') return Buffer.from(text, 'base64').toString();
    if (tag === '!!float') return Number(value);
    return fits ? value : text;
  }

  private mapping(depth: number): Mapping {
    const mapping: Mapping = {};
    let merged: Set<string> | undefined;
    for (let event = this.take(); event; event = this.take()) {
      const key = this.key(event, depth);
      const valueEvent = this.take();
      if (valueEvent) this.refuseKeyOnKeysLine(event, valueEvent);
      const value = valueEvent ? this.value(valueEvent, depth) : null;
      if (key === '<<' && event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN) {
        this.merge(mapping, value, (merged ??= new Set()), event);
        continue;
      }
      if (this.options.strict && Object.hasOwn(mapping, key) && !merged?.delete(key)) {
        const help = 'remove one of the two; if they belong to two objects, put a `---` line between those';
        throw this.fault(event, `the key \`${key}\` is given twice in one mapping`, help, 'duplicate-key');
      }
      this.mark(mapping, key, event);
      define(mapping, key, value);
    }
    return mapping;
  }

  /** js-yaml lets `a: !tag b: c` through, though it refuses `a: b: c`. */
  private refuseKeyOnKeysLine(key: Event, value: Event): void {
    if (value.type !== EVENT_ID.MAPPING || value.style !== COLLECTION_STYLE.BLOCK) return;
    const inner = this.parsed.events[this.next];
    if (key.type !== EVENT_ID.SCALAR || inner?.type !== EVENT_ID.SCALAR) return;
    const start = Math.max(inner.tagStart, inner.anchorStart);
    if (start >= 0 && key.valueEnd >= 0 && !/[\r\n]/.test(this.parsed.source.slice(key.valueEnd, start)))
      throw this.fault(key, 'invalid YAML: a mapping cannot start on the line of its key', 'quote the value');
  }

  private key(event: Event, depth: number): string {
    if (event.type === EVENT_ID.MAPPING && this.parsed.source.startsWith('{{', event.start - 1)) {
      throw templateFault(this.offsetOf(event) - 1);
    }
    const key = this.node(event, depth) as Scalar | object;
    if (typeof key === 'string' && key[0] === '/' && COMMENTED_KEY.test(key)) {
      throw this.fault(event, 'invalid JSON: this is a comment, and JSON has none', 'remove it');
    }
    if (typeof key === 'bigint' && BigInt.asIntN(64, key) !== key) {
      throw this.fault(event, 'a key cannot be a number this large', 'quote the key');
    }
    if (typeof key !== 'object') return keyText(key);
    throw this.fault(event, `a key cannot be ${key === null ? 'null' : 'a list or a mapping'}`, 'quote the key');
  }

  /** Of several merged mappings, the first wins. */
  private merge(mapping: Mapping, value: unknown, merged: Set<string>, event: Event): void {
    for (const source of [value].flat().reverse()) {
      if (!isMapping(source)) throw this.fault(event, '`<<` can merge only mappings', 'give it an alias of a mapping');
      for (const [key, entry] of Object.entries(source)) {
        define(mapping, key, entry);
        merged.add(key);
      }
      for (const [key, offset] of this.options.marks?.get(source) ?? []) mark(this.options.marks, mapping, key, offset);
    }
  }

  private mark(container: object, key: string | number, event: Event): void {
    if (this.options.marks) mark(this.options.marks, container, key, this.offsetOf(event));
  }

  /** Negative for a value that is left empty. */
  private offsetOf(event: Event): number {
    if (event.type === EVENT_ID.ALIAS) return this.parsed.original(event.anchorStart - 1);
    if (event.type !== EVENT_ID.SCALAR) return this.parsed.original('start' in event ? event.start : 0);
    const isQuoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
    return this.parsed.original(event.valueStart - (isQuoted ? 1 : 0));
  }

  private fault(event: Event, message: string, help: string, kind: YamlFault['kind'] = 'syntax'): YamlFault {
    return new YamlFault(kind, message, help, Math.max(0, this.offsetOf(event)));
  }
}

function define(mapping: Mapping, key: string, value: unknown): void {
  if (key !== '__proto__') mapping[key] = value;
  else Object.defineProperty(mapping, key, { value, enumerable: true, configurable: true, writable: true });
}
