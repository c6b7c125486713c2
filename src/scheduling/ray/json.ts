/** The entries of a map; undefined for any other value. */
export function entriesOfMap(value: unknown): Map<string, unknown> | undefined {
  const isMap = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isMap ? new Map(Object.entries(value)) : undefined;
}

/** Undefined, which JSON cannot express, for text that is not JSON. */
export function parseJson(text: string): unknown {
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
export function parsePythonInt(text: string): number | undefined {
  return /^[+-]?\d+(_\d+)*$/.test(text.trim()) ? Number(text.replaceAll('_', '')) : undefined;
}
