import { inspect, isDeepStrictEqual } from 'node:util';
import type { ControlPlane } from './cluster/control-plane';

const SHOWN_DISAGREEMENTS = 10;

export interface SuiteContext {
  /** An empty control plane. It starts on first use, and later suites get the same one. */
  controlPlane(): Promise<ControlPlane>;
  /** Opens one line of the agreement figures. */
  tally(name: string): Tally;
}

/** What a file in `suites/` exports as `run`. */
export type Suite = (context: SuiteContext) => Promise<void>;

/** Counts how often what we expect is what the real system does. */
export class Tally {
  agreed = 0;
  readonly disagreements: string[] = [];
  private readonly skips = new Map<string, number>();

  constructor(private readonly name: string) {}

  /** `input` is shown when the two differ. */
  compare(input: unknown, expected: unknown, real: unknown): void {
    if (isDeepStrictEqual(expected, real)) this.agreed += 1;
    else this.disagreements.push(inspect({ input, expected, real }, { depth: null, breakLength: 120 }));
  }

  /** Counts an input that could not be compared. */
  skip(reason: string): void {
    this.skips.set(reason, (this.skips.get(reason) ?? 0) + 1);
  }

  toString(): string {
    return [
      `  ${this.name}: ${this.agreed} of ${this.agreed + this.disagreements.length} agree`,
      ...[...this.skips].map(([reason, count]) => `    ${count} not compared: ${reason}`),
      ...this.disagreements.slice(0, SHOWN_DISAGREEMENTS).map((text) => text.replace(/^/gm, '    ')),
    ].join('\n');
  }
}
