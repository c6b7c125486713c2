/** The offset of each key of a mapping, or of each item of a list. */
export type Marks = Map<unknown, Map<string | number, number>>;

/** Notes an offset, if marks are wanted. A negative one is that of a value which is left empty. */
export function mark(marks: Marks | undefined, container: object, key: string | number, offset: number): void {
  if (offset >= 0) marks?.set(container, (marks.get(container) ?? new Map<string | number, number>()).set(key, offset));
}
