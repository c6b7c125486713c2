// Writing YAML takes most of the time of a plain cdk8s synth. This gives the same bytes several times quicker: it only
// lays out the lines, and asks cdk8s once for the spelling of each distinct key and scalar.
import { Yaml } from 'cdk8s';
import { remember } from '../../scheduling/model/memoize';

type Stringify = (...documents: unknown[]) => string;

/** Text whose spelling depends on where it stands. */
const PLACE_MATTERS = /^(?:%|---|\.\.\.)|\n/;
/** A name, path or image that is too long for `false` and cannot be a number, and so is never quoted. */
const PLAIN_NAME = /^[a-z/]{2}[\w./:-]{3,}\w$/;

/** Runs a synth with the quick writer in the place of cdk8s's own. */
export function withQuickYaml<T>(synth: () => T): T {
  const own = Object.getOwnPropertyDescriptor(Yaml, 'stringify');
  Yaml.stringify = quickStringify(Yaml.stringify.bind(Yaml));
  try {
    return synth();
  } finally {
    Object.defineProperty(Yaml, 'stringify', own ?? {});
  }
}

/** A document with anything unusual in it, such as text of several lines, goes whole to `stringify`. */
export function quickStringify(stringify: Stringify): Stringify {
  const spell = (written: unknown, document: object, pattern: RegExp): string | undefined =>
    PLACE_MATTERS.test(String(written)) ? undefined : pattern.exec(stringify(document))?.[1];
  const keyText = remember((key: string) => spell(key, { [key]: 0 }, /^(.+:) 0\n$/));
  const scalarText = remember((value: string | number) =>
    PLAIN_NAME.test(String(value)) ? `${value}\n` : spell(value, [value], /^- (.+\n)$/),
  );
  let seen = new Set<object>();

  /** What follows a key or a dash, or undefined for what is unusual. */
  function valueText(value: unknown, indent: string, afterKey: boolean): string | undefined {
    const gap = afterKey ? ' ' : '';
    if (typeof value === 'boolean' || value === null) return `${gap}${value}\n`;
    if (typeof value === 'string' || (typeof value === 'number' && !Object.is(value, -0))) {
      const text = scalarText(value);
      return text && gap + text;
    }
    const lines = collectionText(value, indent);
    if (lines === '') return gap + (Array.isArray(value) ? '[]\n' : '{}\n');
    return lines && afterKey ? `\n${indent}${lines}` : lines;
  }

  /** Its first line is not indented. An object that comes twice is unusual, since it gets an anchor. */
  function collectionText(value: unknown, indent: string): string | undefined {
    if (typeof value !== 'object' || value === null || seen.size === seen.add(value).size) return undefined;
    const isList = Array.isArray(value);
    if (!isList && Object.getPrototypeOf(value) !== Object.prototype) return undefined;
    const inner = `${indent}  `;
    let lines = '';
    for (const key of isList ? value.keys() : Object.keys(value)) {
      const start = typeof key === 'number' ? '- ' : keyText(key);
      const rest = valueText((value as Record<string, unknown>)[key], inner, !isList);
      if (start === undefined || rest === undefined) return undefined;
      lines += lines === '' ? start + rest : indent + start + rest;
    }
    return lines;
  }

  return (...documents) =>
    documents
      .map((document) => {
        seen = new Set();
        return collectionText(document, '') || stringify(document);
      })
      .join('---\n');
}
