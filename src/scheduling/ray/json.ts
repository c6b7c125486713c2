import { isMapping } from '../model/mapping';
import { remember } from '../model/memoize';

/** The entries of a map; undefined for any other value. */
export function entriesOfMap(value: unknown): Map<string, unknown> | undefined {
  return isMapping(value) ? new Map(Object.entries(value)) : undefined;
}

/** Undefined, which JSON cannot express, for text that is not JSON. */
export function parseJson(text: string): unknown {
  // Empty text is the usual case, and an exception is slow.
  if (text === '') return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function parseJsonObject(text: string): Map<string, unknown> | undefined {
  return entriesOfMap(parseJson(text));
}

/** Reads text as Python's `int()` does. */
export const parsePythonInt = remember((text: string): number | undefined =>
  /^[+-]?\d+(_\d+)*$/.test(text.trim()) ? Number(text.replaceAll('_', '')) : undefined,
);
