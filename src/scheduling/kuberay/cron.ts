import { parseInt64 } from '../model/labels';
import { counted } from '../model/wording';
import { parseGoDuration } from './duration';
import { timeZoneFault } from './time-zone';

interface Column {
  readonly title: string;
  readonly min: number;
  readonly max: number;
  /** The names of the values, from `min` up. */
  readonly names?: readonly string[];
}

const COLUMNS: readonly Column[] = [
  { title: 'minute', min: 0, max: 59 },
  { title: 'hour', min: 0, max: 23 },
  { title: 'day of the month', min: 1, max: 31 },
  { title: 'month', min: 1, max: 12, names: 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ') },
  { title: 'day of the week', min: 0, max: 6, names: 'sun mon tue wed thu fri sat'.split(' ') },
];
const DESCRIPTORS = ['@yearly', '@annually', '@monthly', '@weekly', '@daily', '@midnight', '@hourly'];
const EVERY = '@every ';

/**
 * What keeps robfig/cron's standard parser, which KubeRay and Kubernetes both use, from reading a schedule.
 * It is a phrase that follows the schedule, or undefined.
 */
export function cronFault(schedule: string): string | undefined {
  const [, zone, rest] = /^(?:CRON_)?TZ=([^ ]*) (.*)$/s.exec(schedule) ?? [];
  if (zone && timeZoneFault(zone)) return `names the unknown time zone \`${zone}\``;
  const text = rest?.trim() ?? schedule;
  if (text.startsWith('@')) return descriptorFault(text);

  const fields = text.split(/\s+/).filter(Boolean);
  if (fields.length !== COLUMNS.length) return `has ${counted(fields.length, 'field')}, and needs 5`;
  return COLUMNS.flatMap((column, index) =>
    (fields[index] ?? '')
      .split(',')
      .filter(Boolean)
      .flatMap((range) => rangeFault(range, column) ?? []),
  )[0];
}

function descriptorFault(text: string): string | undefined {
  if (!text.startsWith(EVERY)) return DESCRIPTORS.includes(text) ? undefined : 'is not a known descriptor';
  const isDuration = parseGoDuration(text.slice(EVERY.length)) !== undefined;
  return isDuration ? undefined : 'needs a duration such as `90m`, in units no longer than `h`';
}

function rangeFault(range: string, column: Column): string | undefined {
  const fault = (why: string): string => `has \`${range}\` as its ${column.title}, ${why}`;
  const [span = '', step, ...moreSteps] = range.split('/');
  if (moreSteps.length > 0 || (step !== undefined && (parseInt64(step) ?? 0n) <= 0n)) {
    return fault('whose step must be one positive number');
  }
  const [first = '', last = first, ...moreEnds] = span.split('-');
  if (first === '*' || first === '?') return undefined;

  const [start, end] = [valueOf(first, column), valueOf(last, column)];
  if (start === undefined || end === undefined || moreEnds.length > 0) return fault('which is no value or range');
  if (start < column.min || end > column.max) return fault(`which runs from ${column.min} to ${column.max}`);
  return start > end ? fault('which ends before it starts') : undefined;
}

function valueOf(text: string, { min, names = [] }: Column): number | undefined {
  const index = names.indexOf(text.toLowerCase());
  if (index >= 0) return min + index;
  const value = parseInt64(text);
  return value === undefined ? undefined : Number(value);
}
