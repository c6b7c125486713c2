import { parseDocument } from '../manifests/documents';
import { ManifestError } from '../manifests/error';
import { formatPath, type Path } from '../scheduling/model/field';
import { isMapping } from '../scheduling/model/mapping';
import { didYouMean } from '../scheduling/model/spelling';
import { counted } from '../scheduling/model/wording';
import { MOST_NESTING } from '../scheduling/yaml/events';
import { resolvePlain } from '../scheduling/yaml/scalars';

/** One `--set path=value`. */
export interface Override {
  /** How messages name it. It leaves the value out, since that may be a secret. */
  readonly flag: string;
  readonly path: Path;
  readonly value: unknown;
  /** The value as it was typed, unless it has quotes or brackets. */
  readonly plainText?: string;
}

/** A `--set` that cannot be read, or that leads nowhere. */
export class OverrideError extends Error {
  constructor(
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}

const TOP_SECTIONS = ['pools', 'computeTemplates', 'queues', 'workloads'];
const QUOTED = `"(?<double>[^"]*)"|'(?<single>[^']*)'`;
const STEP = new RegExp(
  `\\[(?<index>\\d+)\\]|(?:^|(?<!^)\\.)(?<bare>[^\\s.=[\\]"'\\\\]+)|(?:^|\\.|(?<open>\\[))(?:${QUOTED})(?<close>\\])?`,
  'y',
);
const SYNTAX = `write it as \`head.cpu=2\`, \`workerGroups[0].replicas=3\` or \`labels."example.com/team"=ml\``;

export function parseOverride(text: string): Override {
  const path: (string | number)[] = [];
  let end = 0;
  while (text[end] !== '=' || path.length === 0) {
    STEP.lastIndex = end;
    const step = STEP.exec(text)?.groups;
    if (!step || Boolean(step.open) !== Boolean(step.close) || path.length >= MOST_NESTING) {
      throw new OverrideError(`\`--set ${text.split('=')[0]}\` is not of the form \`path=value\``, SYNTAX);
    }
    path.push(step.bare ?? step.double ?? step.single ?? Number(step.index));
    end = STEP.lastIndex;
  }
  const flag = `--set ${text.slice(0, end)}`;
  return { flag, path, ...parseValue(text.slice(end + 1), flag) };
}

/** Only quotes and brackets are parsed, so that a `#` or a `: ` in a command stays text. */
function parseValue(text: string, flag: string): Pick<Override, 'value' | 'plainText'> {
  if (!/^["'[{]/.test(text)) {
    const scalar = text === '' ? text : resolvePlain(text);
    if (typeof scalar === 'number' && !Number.isFinite(scalar)) return { value: text };
    return { value: typeof scalar === 'bigint' ? Number(scalar) : scalar, plainText: text };
  }
  try {
    return { value: parseDocument(text, flag).value };
  } catch (error) {
    if (!(error instanceof ManifestError)) throw error;
    throw new OverrideError(`the value of \`${flag}\` cannot be read: ${error.reason}`, error.help);
  }
}

/** Copies what it changes, since aliases share values. The path that it returns has indexes in place of names. */
export function applyOverride(root: unknown, { flag, path, value }: Override): { root: unknown; path: Path } {
  const taken: (string | number)[] = [];
  const fault = (problem: string, help: string): OverrideError =>
    new OverrideError(`\`${flag}\`: ${taken.length > 0 ? `\`${formatPath(taken)}\`` : 'the file'} ${problem}`, help);

  const set = (given: unknown): unknown => {
    const key = path[taken.length];
    if (key === undefined) return value;
    const container = given ?? (typeof key === 'number' || isSection(taken) ? [] : {});
    if (Array.isArray(container)) {
      const index = indexIn(container, key, fault);
      taken.push(index);
      const isRemoved = value === null && taken.length === path.length;
      return (container as unknown[]).toSpliced(index, 1, ...(isRemoved ? [] : [set(container[index])]));
    }
    if (!isMapping(container) || typeof key === 'number') {
      throw fault(
        `is not a ${typeof key === 'number' ? 'list' : 'mapping'}`,
        'correct the path, or set the whole value',
      );
    }
    const entries = new Map(Object.entries(container));
    taken.push(key);
    return Object.fromEntries(entries.set(key, set(entries.get(key))));
  };
  return { root: set(root), path: taken };
}

/** Whether the path is that of a list of named entries, such as `workerGroups`. */
function isSection(path: Path): boolean {
  const isInWorkload = path.length === 1 || (path.length === 3 && path[0] === 'workloads');
  return path.at(-1) === 'workerGroups' ? isInWorkload : path.length === 1 && TOP_SECTIONS.includes(String(path[0]));
}

function indexIn(
  list: readonly unknown[],
  key: string | number,
  fault: (problem: string, help: string) => Error,
): number {
  if (typeof key === 'number') {
    if (key <= list.length) return key;
    throw fault(`has ${counted(list.length, 'entry', 'entries')}`, `count from 0; \`[${list.length}]\` adds an entry`);
  }
  const names = list.map((item) => (isMapping(item) && typeof item.name === 'string' ? item.name : ''));
  const index = names.indexOf(key);
  if (index >= 0 && index === names.lastIndexOf(key)) return index;
  const help = 'give an index, such as `[0]`';
  if (index >= 0) throw fault(`has several entries named \`${key}\``, help);
  throw fault(
    `has no entry named \`${key}\``,
    didYouMean(key, names.filter(Boolean)) ?? `${help}; \`[${list.length}]\` adds an entry`,
  );
}
