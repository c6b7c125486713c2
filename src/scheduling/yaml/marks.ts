/** The offset of each key of a mapping, or of each item of a list. */
export type Marks = Map<unknown, Map<string | number, number>>;

/** Notes an offset, if marks are wanted. A negative one is that of a value which is left empty. */
export function mark(marks: Marks | undefined, container: object, key: string | number, offset: number): void {
  if (marks === undefined || offset < 0) return;
  const own = marks.get(container);
  if (own) own.set(key, offset);
  else marks.set(container, new Map<string | number, number>().set(key, offset));
}
