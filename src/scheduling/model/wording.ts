const MOST_LISTED = 5;

/** `1 pod`, `3 pods`. */
export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  return `${count} ${Number(count) === 1 ? noun : plural}`;
}

/** `` `a`, `b` and `c` ``. A long list ends in "and 7 more". */
export function listed(names: Iterable<string>, conjunction: 'and' | 'or' = 'and'): string {
  const all = [...names].map((name) => `\`${name}\``);
  const shown = all.length > MOST_LISTED + 1 ? [...all.slice(0, MOST_LISTED), `${all.length - MOST_LISTED} more`] : all;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}
