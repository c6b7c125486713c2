import fc from 'fast-check';

const SEED = 20_251;
/** `npm run fuzz` sets `RAYFIT_FUZZ`, for many more inputs from a fresh seed. */
const FUZZ_SECONDS = Number(process.env.RAYFIT_FUZZ_SECONDS ?? (process.env.RAYFIT_FUZZ ? 30 : 0));
if (Number.isNaN(FUZZ_SECONDS)) throw new Error('RAYFIT_FUZZ_SECONDS must be a number');

/** A test of a property on `runs` inputs that are the same each time, or on as many as fuzzing has time for. */
export function holds<T>(title: string, runs: number, input: fc.Arbitrary<T>, property: (value: T) => void) {
  const parameters = FUZZ_SECONDS
    ? { numRuns: Number.MAX_SAFE_INTEGER, interruptAfterTimeLimit: FUZZ_SECONDS * 1000 }
    : { numRuns: runs, seed: SEED };
  test(
    title,
    () =>
      fc.assert(
        fc.property(input, (value) => void property(value)),
        parameters,
      ),
    (FUZZ_SECONDS + 120) * 1000,
  );
}
