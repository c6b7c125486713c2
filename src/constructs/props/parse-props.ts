import type { z } from 'zod';
import type { Path } from '../../scheduling/model/field';
import { didYouMean } from '../../scheduling/model/spelling';
import { isUnresolved } from '../../scheduling/model/unresolved';
import { listed } from '../../scheduling/model/wording';
import { NEEDED_AT_SYNTH, type PropIssue, PropsError, type PropSite } from './props-error';
import { isPlainObject } from './schemas';
import { requiredProps, unknownPropHelp } from './unknown-prop';

type Issue = z.core.$ZodIssue;

const LONGEST_SHOWN = 80;
const TYPE_NAMES = new Map([
  ['int', 'a whole number'],
  ['boolean', '`true` or `false`'],
  ['array', 'a list'],
  ['object', 'an object'],
  ['record', 'an object of names and values'],
]);

/** Returns a checked copy of the props, or throws a `PropsError` with every fault. */
export function parseProps<Props>(schema: z.ZodType<Props>, props: unknown, site: PropSite): Props {
  // zod is slower with settings, and only a failure needs them.
  const plain = schema.safeParse(props);
  const result = plain.success ? plain : schema.safeParse(props, { error: helpFor, reportInput: true });
  if (result.success) return result.data;
  throw new PropsError(result.error.issues.flatMap((issue) => explain(issue, site)));
}

/** The fix for an issue whose schema gives none. Unknown keys get a line each. */
function helpFor(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.map((key) => unknownPropHelp(key, (issue.inst as z.ZodObject).shape)).join('\n');
    case 'invalid_value': {
      const values = issue.values.map(String);
      return didYouMean(String(issue.input), values) ?? `use ${listed(values, 'or')}`;
    }
    case 'invalid_type':
      if (issue.expected === 'number' && /^-?[\d.]+$/.test(typeof issue.input === 'string' ? issue.input : '')) {
        return 'give a number, without quotes';
      }
      if (requiredProps(issue.inst).length > 0) return `give an object with ${listed(requiredProps(issue.inst))}`;
      return `give ${TYPE_NAMES.get(issue.expected) ?? `a ${issue.expected}`}`;
    case 'too_small':
      if (issue.origin === 'string') return 'give a string that is not empty';
      return `give at least ${issue.minimum}${issue.origin === 'array' ? ' entry' : ''}`;
    case 'too_big':
      return `give at most ${issue.maximum}`;
    default:
      return undefined;
  }
}

function explain(issue: Issue, parent: PropSite): PropIssue[] {
  const site = parent.at(...(issue.path as Path));
  if (issue.code === 'unrecognized_keys') {
    const fixes = issue.message.split('\n');
    return issue.keys.map((key, index) => site.at(key).issue('is not a known prop', fixes[index] ?? issue.message));
  }
  const meant = issue.code === 'invalid_union' ? issue.errors.find((form) => !form.some(isWrongForm)) : undefined;
  if (meant) return meant.flatMap((inner) => explain(inner, site));

  if (issue.input === undefined) return [site.issue('is required', issue.message)];
  if (isUnresolved(issue.input)) {
    return [site.issue(NEEDED_AT_SYNTH, issue.message)];
  }
  if (issue.input instanceof Object && '__pulumiOutput' in issue.input) {
    return [site.issue('is a Pulumi Output', 'pass a string through `fromOutput` from `rayfit/pulumi`')];
  }
  // The environment may hold secrets.
  const received =
    site.path.includes('env') && !Array.isArray(issue.input) ? `this ${typeof issue.input}` : describe(issue.input);
  return [site.issue(`cannot be ${received}`, issue.message)];
}

/** Whether the value is not of this form of a union at all, as opposed to a faulty one of it. */
function isWrongForm({ code, path }: Issue): boolean {
  return path.length === 0 && ['invalid_type', 'invalid_union', 'custom'].includes(code);
}

function describe(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'a list';
  if (isPlainObject(value))
    return Object.keys(value).length === 0 ? '{}' : `an object with ${listed(Object.keys(value))}`;
  if (typeof value === 'object' && value !== null) return `an instance of ${value.constructor.name}`;
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
}
