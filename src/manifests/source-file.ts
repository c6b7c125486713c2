import type { SourceLocation } from '../scheduling/model/report';

/** A file's text, which finds its lines only when first asked for one. */
export class SourceFile {
  readonly text: string;
  private lineStarts?: readonly number[];

  constructor(
    readonly name: string,
    text: string,
  ) {
    this.text = text.startsWith('\uFEFF') ? text.slice(1) : text;
  }

  locate(offset: number): SourceLocation {
    const starts = this.starts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.name, line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }

  line(line: number): string | undefined {
    const [start, end] = this.starts().slice(line - 1, line + 1);
    return start === undefined ? undefined : this.text.slice(start, end).trimEnd();
  }

  private starts(): readonly number[] {
    if (this.lineStarts) return this.lineStarts;
    const starts = [0];
    const lineBreak = /\r\n?|\n/g;
    while (lineBreak.test(this.text)) starts.push(lineBreak.lastIndex);
    return (this.lineStarts = starts);
  }
}
