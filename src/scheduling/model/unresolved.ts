/**
 * A value that is known only at deploy time, such as a Pulumi Output, stands in a string as a placeholder.
 * The placeholder is a valid DNS label and holds nothing that a shell or YAML would read.
 */
export const PLACEHOLDER = /rayfit-unresolved-(\d+)-x/;

export function placeholder(id: number): string {
  return `rayfit-unresolved-${id}-x`;
}

/** Whether the value is a string whose final text is not known yet. */
export function isUnresolved(value: unknown): boolean {
  return typeof value === 'string' && PLACEHOLDER.test(value);
}

/** Whether any key or string within plain data is unresolved. */
export function holdsUnresolved(value: unknown): boolean {
  return isUnresolved(JSON.stringify(value));
}
