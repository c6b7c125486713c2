const DEEPEST_NESTING = 50;

/** Ends the reading of a script: bash would refuse it, or it is beyond this parser. */
export class Halt extends Error {
  constructor(
    readonly status: 'invalid' | 'unknown',
    reason: string,
  ) {
    super(reason);
  }
}

/** A position in a script. */
export class Cursor {
  offset = 0;
  private depth = 0;

  constructor(readonly text: string) {}

  get atEnd(): boolean {
    return this.offset >= this.text.length;
  }

  /** The next character, left unread. It is empty at the end. */
  get next(): string {
    return this.text.charAt(this.offset);
  }

  /** The text here that matches a sticky pattern, left unread. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text)?.[0];
  }

  take(pattern: RegExp): string | undefined {
    const match = this.peek(pattern);
    this.offset += match?.length ?? 0;
    return match;
  }

  nested<T>(read: () => T): T {
    if (++this.depth > DEEPEST_NESTING) throw new Halt('unknown', 'it is nested too deeply');
    const result = read();
    this.depth--;
    return result;
  }
}
