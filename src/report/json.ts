import { printable } from './terminal';

/** JSON that is also safe to print: `JSON.stringify` leaves C1 controls and bidirectional marks as they are. */
export function formatJson(value: object): string {
  return `${JSON.stringify(value, undefined, 2).replace(/[^\n -~]+/g, printable)}\n`;
}
