import type { Mapping } from './mapping';

/**
 * A value that is known only at deploy time, such as a Pulumi Output, stands in a string as a placeholder.
 * The placeholder is a valid DNS label and holds nothing that a shell or YAML would read.
 */
export const PLACEHOLDER = /rayfit-unresolved-(\d+)-x/;

export function placeholder(id: number): string {
  return `rayfit-unresolved-${id}-x`;
}

const SHORTEST = placeholder(0).length;

/** Stands for the name of an object that someone else manages. */
export const MANAGED_ELSEWHERE = placeholder(Number.MAX_SAFE_INTEGER);

/** Whether the value is a string whose final text is not known yet. */
export function isUnresolved(value: unknown): boolean {
  return typeof value === 'string' && value.length >= SHORTEST && PLACEHOLDER.test(value);
}

/** Whether any key or string within plain data is unresolved. */
export function holdsUnresolved(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return isUnresolved(value);
  if (Array.isArray(value)) return value.some(holdsUnresolved);
  return Object.keys(value).some((key) => isUnresolved(key) || holdsUnresolved((value as Mapping)[key]));
}

/** Each placeholder in the text, in order. */
export function placeholdersIn(text: string): string[] {
  return text.match(new RegExp(PLACEHOLDER, 'g')) ?? [];
}

/** The start of a placeholder in base64, at each of the three offsets that it can have. */
const ENCODED_PLACEHOLDER = /cmF5Zml0LXVucmVzb2x2|YXlmaXQtdW5yZXNvbHZl|eWZpdC11bnJlc29sdmVk/;

/** The text that a string encodes, if the string is base64 and hides a placeholder. */
export function decodedUnresolved(text: string): string | undefined {
  if (!ENCODED_PLACEHOLDER.test(text) || !/^[A-Za-z\d+/]+={0,2}$/.test(text)) return undefined;
  const decoded = Buffer.from(text, 'base64').toString();
  return isUnresolved(decoded) ? decoded : undefined;
}

/** Whether a placeholder is in the text, in the open or in base64. */
export function hidesUnresolved(text: string): boolean {
  return isUnresolved(text) || ENCODED_PLACEHOLDER.test(text);
}
