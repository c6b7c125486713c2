// A file is parsed a piece at a time, which bounds memory and makes the line of a finding cheap to look up.

/** A part of a file that can be parsed alone. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Cuts at `---` lines, as kubectl does before it parses, and between JSON values that follow one another. */
export function* documentSpans(text: string): Iterable<Span> {
  let start = 0;
  for (const match of text.matchAll(/^\uFEFF?---[ \t]*(?:#.*)?(?:\r\n?|\n|$)/gm)) {
    yield* jsonSpans(text, { start, end: match.index });
    start = match.index + match[0].length;
  }
  yield* jsonSpans(text, { start, end: text.length });
}

function* jsonSpans(text: string, { start, end }: Span): Iterable<Span> {
  const opening = /\s*(?:\{\s*["}]|\[\s*[{\]])/y;
  const opensAt = (offset: number): boolean => {
    opening.lastIndex = offset;
    return opening.test(text) && opening.lastIndex <= end;
  };
  let from = start;
  while (opensAt(from)) {
    const close = endOfJson(text, from, end);
    if (!opensAt(close)) break;
    yield { start: from, end: close };
    from = close;
  }
  yield { start: from, end };
}

/** The offset after the bracket that closes the first one to open. */
export function endOfJson(text: string, start: number, end: number): number {
  let [depth, inString] = [0, false];
  for (let at = start; at < end; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === '{' || character === '[') depth++;
    else if ((character === '}' || character === ']') && --depth === 0) return at + 1;
  }
  return end;
}
