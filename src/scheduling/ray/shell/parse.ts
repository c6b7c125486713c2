import { Cursor, Halt } from './cursor';
import { readPieces, textOf, type Word, WORD_START, wordsOf } from './words';

/** A simple command: a program and its arguments. */
export interface Command {
  /** Without leading assignments and redirections. */
  readonly words: readonly Word[];
  /** Where it starts in the script. */
  readonly offset: number;
  /** The compound commands around it, outermost first, by their opening word: `if`, `while`, `(`. */
  readonly within: readonly string[];
  readonly redirected: boolean;
  /** The operator that ends it: `;`, `&`, `&&`, `||`, `|`, a newline, or nothing. */
  readonly end: string;
}

/** What bash makes of a script. */
export type Script =
  | { readonly status: 'valid'; readonly commands: readonly Command[] }
  /** A syntax error. */
  | { readonly status: 'invalid'; readonly reason: string }
  /** It uses a part of the language that is not modelled, so nothing is claimed of it. */
  | { readonly status: 'unknown'; readonly reason: string };

const OPERATOR = /&&|\|\||\|&|;;&?|;&|&(?!>)|[;|()\n]/y;
const REDIRECTION = /&>>?|\d*(?:<<<|<<-?|<[&>]?|>[>&|]?)/y;
const RESERVED =
  /(?:if|then|elif|else|fi|while|until|for|in|do|done|case|esac|select|function|coproc|time|\[\[|\]\]|[{}!])(?![^ \t\n;&|<>()])/y;
const NOT_MODELLED = ['case', 'select', 'function', 'coproc', 'time', '[['];
const ASSIGNMENT = /[A-Za-z_]\w*\+?=/y;

export function parseScript(text: string): Script {
  try {
    return { status: 'valid', commands: new Parser(new Cursor(text)).script() };
  } catch (error) {
    if (error instanceof Halt) return { status: error.status, reason: error.message };
    throw error;
  }
}

/** Recursive descent over bash's grammar of lists, pipelines and compound commands. */
class Parser {
  private readonly commands: Command[] = [];
  private readonly within: string[] = [];
  private readonly hereDocuments: { delimiter: string; stripsTabs: boolean }[] = [];

  constructor(private readonly cursor: Cursor) {}

  script(): Command[] {
    this.skipLines();
    if (!this.cursor.atEnd) this.list(['']);
    return this.commands;
  }

  /** Reads commands up to and with one of `closers`, which it returns. The end of the script is the empty one. */
  private list(closers: readonly string[]): string {
    this.skipLines();
    for (;;) {
      this.chain();
      const separated = this.accept(';', '&') || this.token() === '\n';
      this.skipLines();
      const token = this.token();
      if (token !== undefined && closers.includes(token)) {
        this.accept(token);
        return token;
      }
      if (!separated) throw this.unexpected();
    }
  }

  private chain(): void {
    do {
      this.skipLines();
      if (this.accept('!') && this.token() !== undefined) throw new Halt('unknown', 'it negates a compound command');
      this.command();
      while (this.accept('|', '|&')) {
        this.skipLines();
        this.command();
      }
    } while (this.accept('&&', '||'));
  }

  private command(): void {
    const opener = this.token();
    if (opener === undefined) return this.simpleCommand();
    if (NOT_MODELLED.includes(opener)) throw new Halt('unknown', `it uses \`${opener}\``);
    if (this.cursor.peek(/(?:for[ \t]*)?\(\(/y)) throw new Halt('unknown', 'it uses `((`');
    if (!this.accept('(', '{', 'if', 'while', 'until', 'for')) throw this.unexpected();

    this.within.push(opener);
    this.cursor.nested(() => this.compound(opener));
    this.within.pop();
    if (!this.redirection()) return;
    while (this.redirection());
    // After a redirection's target a reserved word is an ordinary one.
    if (this.cursor.peek(WORD_START)) throw this.unexpected();
  }

  private compound(opener: string): void {
    if (opener === '(' || opener === '{') {
      this.list([opener === '(' ? ')' : '}']);
    } else if (opener === 'if') {
      let closer;
      do {
        this.list(['then']);
        closer = this.list(['elif', 'else', 'fi']);
      } while (closer === 'elif');
      if (closer === 'else') this.list(['fi']);
    } else {
      if (opener === 'for') this.loopHeader();
      else this.list(['do']);
      this.list(['done']);
    }
  }

  private loopHeader(): void {
    if (!this.cursor.take(/[ \t]+\w+[ \t]+in(?=[ \t\n;])/y)) throw new Halt('unknown', 'it has an unusual `for`');
    for (this.skipBlanks(); this.cursor.peek(WORD_START); this.skipBlanks()) this.pieces();
    this.accept(';');
    this.skipLines();
    if (!this.accept('do')) throw new Halt('unknown', 'it has an unusual `for`');
  }

  private simpleCommand(): void {
    const { cursor } = this;
    const { offset } = cursor;
    const words: Word[] = [];
    let redirected = false;
    for (;;) {
      if (this.redirection()) redirected = true;
      else if (!cursor.peek(WORD_START)) break;
      else if (words.length === 0 && cursor.peek(/\w+\[/y)) throw new Halt('unknown', 'it uses an array');
      else if (words.length === 0 && cursor.peek(ASSIGNMENT)) this.pieces();
      else words.push(...wordsOf(this.pieces()));
    }
    const end = cursor.peek(OPERATOR) ?? '';
    if (end === '(' && (cursor.peek(/\([ \t]*\)/y) || this.mayOpenList(words))) {
      throw new Halt('unknown', 'it defines a function, an array or a pattern');
    }
    this.commands.push({ words, offset, within: [...this.within], redirected, end });
  }

  /** Whether the `(` here may belong to `name=(a b)` or to an extended pattern such as `!(a)`. */
  private mayOpenList([program]: readonly Word[]): boolean {
    const before = this.cursor.text.charAt(this.cursor.offset - 1);
    const takesAssignments = /^(|declare|typeset|local|export|readonly|alias|eval|let)$/.test(program?.text ?? '');
    return /[?*+@!]/.test(before) || (before === '=' && takesAssignments);
  }

  private redirection(): boolean {
    const { cursor } = this;
    this.skipBlanks();
    this.haltAtProcessSubstitution();
    const operator = cursor.take(REDIRECTION);
    if (operator === undefined) return false;
    this.skipBlanks();
    this.haltAtProcessSubstitution();
    if (!cursor.peek(WORD_START)) throw this.unexpected();
    if (cursor.peek(/\d+[<>]/y) || (operator.endsWith('&') && cursor.peek(/-[^ \t\n;]/y))) {
      throw new Halt('unknown', 'its redirections run together');
    }
    const target = textOf(this.pieces());
    if (/^\d*<<-?$/.test(operator)) this.hereDocuments.push({ delimiter: target, stripsTabs: operator.endsWith('-') });
    return true;
  }

  private haltAtProcessSubstitution(): void {
    if (this.cursor.peek(/\d*[<>]\(/y)) throw new Halt('unknown', 'it uses process substitution');
  }

  private pieces(): ReturnType<typeof readPieces> {
    return readPieces(this.cursor, () => this.substitution());
  }

  private substitution(): void {
    const inner = new Parser(this.cursor);
    try {
      inner.skipLines();
      if (!inner.accept(')')) inner.list([')']);
    } catch (error) {
      // Before 5.2, bash finds an error in here only when it runs the substitution, and carries on.
      throw error instanceof Halt ? new Halt('unknown', 'a `$(...)` in it could not be read') : error;
    }
    if (inner.hereDocuments.length > 0) throw new Halt('unknown', 'a here-document in it runs out of a `$(...)`');
  }

  /** The operator or reserved word here, the empty string at the end, and undefined before any other word. */
  private token(): string | undefined {
    this.skipBlanks();
    if (this.cursor.peek(/(?:[a-z]+|[{}!&|;<>]|\[\[|\]\])\\\n/y))
      throw new Halt('unknown', 'a line break splits a word');
    return this.cursor.atEnd ? '' : (this.cursor.peek(OPERATOR) ?? this.cursor.peek(RESERVED));
  }

  private accept(...tokens: readonly string[]): boolean {
    const token = this.token();
    if (token === undefined || !tokens.includes(token)) return false;
    this.cursor.offset += token.length;
    return true;
  }

  private skipBlanks(): void {
    this.cursor.take(/(?:[ \t]|\\\n)*(?:#[^\n]*)?/y);
  }

  private skipLines(): void {
    while (this.accept('\n')) {
      for (const { delimiter, stripsTabs } of this.hereDocuments.splice(0)) {
        while (!this.cursor.atEnd) {
          const line = this.cursor.take(/[^\n]*\n?/y)?.replace(/\n$/, '') ?? '';
          if ((stripsTabs ? line.replace(/^\t+/, '') : line) === delimiter) break;
          if (line.endsWith('\\')) throw new Halt('unknown', 'a here-document in it has a continued line');
        }
      }
    }
  }

  private unexpected(): Halt {
    const token = this.token();
    if (token === '') return new Halt('invalid', 'it ends too early');
    const what = token === undefined ? 'a word' : token === '\n' ? 'a line break' : `\`${token}\``;
    return new Halt('invalid', `${what} stands where it cannot`);
  }
}
