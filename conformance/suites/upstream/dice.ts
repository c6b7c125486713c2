const MODULUS = 2 ** 31 - 1;
const MULTIPLIER = 48271;

const INPUTS = Number(process.env.RAYFIT_CONFORMANCE_INPUTS ?? 10_000);
const SEED = Number(process.env.RAYFIT_CONFORMANCE_SEED ?? 1);

/** Seeded choices. Later ones can depend on earlier ones, which keeps deep inputs mostly valid. */
export class Dice {
  constructor(private state: number) {}

  /** From `least` to `most`, both included. */
  int(least: number, most: number): number {
    this.state = (this.state * MULTIPLIER) % MODULUS;
    return least + Math.floor((this.state / MODULUS) * (most - least + 1));
  }

  chance(percent: number): boolean {
    return this.int(1, 100) <= percent;
  }

  pick<const Values extends readonly unknown[]>(...values: Values): Values[number] {
    return values[this.int(0, values.length - 1)];
  }

  /** One of the values `percent` times in a hundred, else nothing. */
  maybe<const Values extends readonly unknown[]>(percent: number, ...values: Values): Values[number] | undefined {
    return this.chance(percent) ? this.pick(...values) : undefined;
  }

  /** Mostly one of `usual`, and now and then one of `odd`. */
  mostly<Value>(usual: readonly Value[], odd: readonly Value[]): Value {
    return this.pick(...(this.chance(88) ? usual : odd));
  }

  list<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.int(least, most) }, (_, index) => make(index));
  }

  /** Each key `percent` times in a hundred, with one of its values. */
  some<Value>(percent: number, options: Readonly<Record<string, readonly Value[]>>): Record<string, Value> {
    const chosen = Object.entries(options).filter(() => this.chance(percent));
    return Object.fromEntries(chosen.map(([key, values]) => [key, this.pick(...values)]));
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const ranked = items.map((item) => ({ item, rank: this.int(0, MODULUS - 1) }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
  }

  /** The text, at times with one character of `alphabet` put in, or one of its own taken out. */
  mistyped(text: string, alphabet: string): string {
    if (this.chance(65)) return text;
    const at = this.int(0, text.length);
    return text.slice(0, at) + (this.maybe(75, ...alphabet) ?? '') + text.slice(at + this.int(0, 1));
  }
}

/** Distinct inputs as plain JSON, the same on every run. `times` makes up for those that will not be compared. */
export function inputs<Input>(make: (dice: Dice) => Input, times = 1): Input[] {
  const dice = new Dice(SEED);
  const texts = new Set<string>();
  while (texts.size < INPUTS * times) texts.add(JSON.stringify(make(dice)));
  return [...texts].map((text) => JSON.parse(text) as Input);
}
