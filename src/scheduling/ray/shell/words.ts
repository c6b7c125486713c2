import { isUnresolved } from '../../model/unresolved';
import { type Cursor, Halt } from './cursor';

/** One argument of a command. */
export interface Word {
  /** With quotes and escapes removed. A variable or substitution stands as it was written. */
  readonly text: string;
  /** Whether the command gets exactly `text`. */
  readonly known: boolean;
}

/** A run of a word's text. Only `bare` text is open to brace, tilde and file name expansion. */
interface Piece {
  readonly text: string;
  readonly kind: 'bare' | 'quoted' | 'expansion';
}

/** Reads the commands of a `$(...)`, from after its opening to after its end. */
export type SubstitutionReader = () => void;

export const WORD_START = /[^ \t\n;&|<>()]/y;
const MOST_EXPANSIONS = 64;

export function readPieces(cursor: Cursor, substitution: SubstitutionReader): Piece[] {
  const pieces: Piece[] = [];
  while (cursor.peek(WORD_START)) {
    if (cursor.take(/\\\n/y)) continue;
    const bare = cursor.take(/[{},]|[^ \t\n;&|<>()'"\\$`{},]+/y);
    if (bare === undefined) pieces.push(...readSpecial(cursor, substitution));
    else pieces.push({ text: bare, kind: 'bare' });
  }
  return pieces;
}

function readSpecial(cursor: Cursor, substitution: SubstitutionReader): Piece[] {
  const escape = cursor.take(/\\[^]?/y);
  if (escape) return [{ text: escape.slice(-1), kind: 'quoted' }];
  if (cursor.take(/\$?"/y)) return readDoubleQuoted(cursor, substitution);
  if (!cursor.peek(/\$?'/y)) return [readExpansion(cursor, substitution)];

  const quoted = cursor.take(/'[^']*'|\$'(?:[^'\\]|\\[^])*'/y);
  if (quoted === undefined) throw new Halt('invalid', "a `'` is never closed");
  const hasEscapes = quoted.startsWith('$') && quoted.includes('\\');
  return [{ text: quoted.slice(quoted.indexOf("'") + 1, -1), kind: hasEscapes ? 'expansion' : 'quoted' }];
}

function readDoubleQuoted(cursor: Cursor, substitution: SubstitutionReader): Piece[] {
  const pieces: Piece[] = [{ text: '', kind: 'quoted' }];
  while (!cursor.take(/"/y)) {
    if (cursor.atEnd) throw new Halt('invalid', 'a `"` is never closed');
    if (cursor.take(/\\\n/y)) continue;
    const text = cursor.take(/\\["\\$`]/y)?.slice(1) ?? cursor.take(/\\|[^"\\$`]+/y);
    pieces.push(text === undefined ? readExpansion(cursor, substitution) : { text, kind: 'quoted' });
  }
  return pieces;
}

function readExpansion(cursor: Cursor, substitution: SubstitutionReader): Piece {
  const start = cursor.offset;
  if (cursor.next === '`') {
    if (!cursor.take(/`(?:[^`\\]|\\[^])*`/y)) throw new Halt('invalid', 'a backtick is never closed');
  } else if (!cursor.take(/\$(?:[A-Za-z_]\w*|[\d@*#?$!-]|\{(?:[^{}'"`\\$]|\$\w)*\}|\(\([\w\s$*/%+-]*\)\))/y)) {
    if (cursor.peek(/\$(?:[{[]|\(\(|\\\n)/y)) throw new Halt('unknown', 'it has a complex expansion');
    if (!cursor.take(/\$\(/y)) return { text: cursor.take(/\$/y) ?? '', kind: 'quoted' };
    cursor.nested(substitution);
  }
  return { text: cursor.text.slice(start, cursor.offset), kind: 'expansion' };
}

/** The arguments that one written word gives. Bare JSON such as `{"a":1,"b":2}` gives two. */
export function wordsOf(pieces: readonly Piece[]): Word[] {
  const braces = pieces.filter((piece) => isBare(piece, '{') || isBare(piece, ',')).length;
  if (braces > MOST_EXPANSIONS) return [{ text: textOf(pieces), known: false }];
  const pending = [pieces];
  const words: Word[] = [];
  for (let next = pending.shift(); next; next = pending.shift()) {
    if (words.length > MOST_EXPANSIONS) return [{ text: textOf(pieces), known: false }];
    const alternatives = expandFirstBraces(next);
    if (alternatives) pending.unshift(...alternatives);
    else if (next.length > 0) words.push({ text: textOf(next), known: isKnown(next) });
  }
  return words;
}

function isBare(piece: Piece | undefined, text: string): boolean {
  return piece?.kind === 'bare' && piece.text === text;
}

export function textOf(pieces: readonly Piece[]): string {
  return pieces.map(({ text }) => text).join('');
}

function expandFirstBraces(pieces: readonly Piece[]): Piece[][] | undefined {
  for (const [open, piece] of pieces.entries()) {
    const cuts = isBare(piece, '{') ? braceCuts(pieces, open) : [];
    if (cuts.length < 2) continue;
    const [before, after] = [pieces.slice(0, open), pieces.slice((cuts.at(-1) ?? 0) + 1)];
    return cuts.map((cut, index) => [...before, ...pieces.slice((cuts[index - 1] ?? open) + 1, cut), ...after]);
  }
  return undefined;
}

/** Where the commas of the braces that open at `open` are, and their end. None if they never close. */
function braceCuts(pieces: readonly Piece[], open: number): number[] {
  const cuts: number[] = [];
  let depth = 0;
  for (let index = open; index < pieces.length; index++) {
    if (isBare(pieces[index], '{')) depth++;
    else if (isBare(pieces[index], ',') && depth === 1) cuts.push(index);
    else if (isBare(pieces[index], '}') && --depth === 0) return [...cuts, index];
  }
  return [];
}

function isKnown(pieces: readonly Piece[]): boolean {
  const text = textOf(pieces);
  if (isUnresolved(text) || pieces.some(({ kind }) => kind === 'expansion')) return false;
  const bare = pieces.map((piece) => (piece.kind === 'bare' ? piece.text : '_')).join('');
  const hasRangeOrOddBraces = bare.includes('{') && /\.\.|,/.test(bare) && bare.includes('}');
  // No file is named like an option, and a pattern that matches nothing stays as it is.
  const mayMatchFiles = /[*?[]/.test(bare) && !text.startsWith('--') && text !== '[';
  return !hasRangeOrOddBraces && !mayMatchFiles && !/^(\w+\+?=(.*:)?)?~/.test(bare);
}
