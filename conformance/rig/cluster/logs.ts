import type { Reference } from './objects';

/** Fewer failures than this may come from a stale cache. */
const LASTING_FAILURES = 5;

/** The error on which a controller keeps failing for an object. Some of these it tells only its log. */
export function lastingError(log: string, { metadata }: Reference, since: Date): string | undefined {
  // Some controllers nest the name and namespace, and some do not.
  const marks = [
    '"msg":"Reconciler error"',
    `"name":"${metadata?.name}"`,
    `"namespace":"${metadata?.namespace || 'default'}"`,
  ];
  const errors = log
    .split('\n')
    .filter((line) => marks.every((mark) => line.includes(mark)) && line.endsWith('}'))
    .map((line) => JSON.parse(line) as { ts: string; error: string })
    .flatMap(({ ts, error }) => (new Date(ts) >= since ? [error] : []));
  const last = errors.at(-1);
  return errors.filter((error) => error === last).length >= LASTING_FAILURES ? last : undefined;
}
