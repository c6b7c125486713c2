/**
 * The same as `{ ...base, ...more }`, for code that runs for every pod. In Node 20 a literal that starts with a spread
 * and then adds a key gives each result a hidden class of its own, which makes every later read of it slow.
 */
export function extended<Base extends object | undefined, More extends object | undefined>(
  base: Base,
  more: More,
): NonNullable<Base> & NonNullable<More> {
  return { __proto__: Object.prototype, ...base, ...more };
}
