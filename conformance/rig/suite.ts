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
  private readonly outcomes = new Map<string, number>();

  constructor(private readonly name: string) {}

  /** `input` is shown when the two differ. `outcome` names what really happened, for the mix of outcomes. */
  compare(input: unknown, expected: unknown, real: unknown, outcome?: string): void {
    if (outcome !== undefined) this.outcomes.set(outcome, (this.outcomes.get(outcome) ?? 0) + 1);
    if (isDeepStrictEqual(expected, real)) this.agreed += 1;
    else this.disagreements.push(inspect({ input, expected, real }, { depth: null, breakLength: 120 }));
  }

  /** Counts an input that could not be compared. */
  skip(reason: string): void {
    this.skips.set(reason, (this.skips.get(reason) ?? 0) + 1);
  }

  isEmpty(): boolean {
    return this.agreed + this.disagreements.length + this.skips.size === 0;
  }

  toString(): string {
    const mix = [...this.outcomes].sort(([, a], [, b]) => b - a).map(([outcome, count]) => `${count} ${outcome}`);
    const simplest = this.disagreements.toSorted((a, b) => a.length - b.length).slice(0, SHOWN_DISAGREEMENTS);
    return [
      `  ${this.name}: ${this.agreed} of ${this.agreed + this.disagreements.length} agree`,
      ...(mix.length > 0 ? [`    outcomes: ${mix.join(', ')}`] : []),
      ...[...this.skips].map(([reason, count]) => `    ${count} not compared: ${reason}`),
      ...simplest.map((text) => text.replace(/^/gm, '    ')),
    ].join('\n');
  }
}
