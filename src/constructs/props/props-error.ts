import type { IConstruct } from 'constructs';
import { formatPath, type Path } from '../../scheduling/model/field';
import { entryOf, type Labels } from '../../scheduling/model/labels';
import { isUnresolved } from '../../scheduling/model/unresolved';

export const NEEDED_AT_SYNTH = 'is not known until deployment, but is needed at synth';

/** One fault in the props of a construct. */
export interface PropIssue {
  /** The construct's path, such as `train/gpu`. */
  readonly construct: string;
  /** The keys and indexes that lead to the prop, such as `['head', 'memory']`. */
  readonly path: readonly (string | number)[];
  /** What is wrong, as a phrase that follows the prop's name. */
  readonly message: string;
  /** What to change. */
  readonly help: string;
}

/** Thrown for props that are misspelt, mistyped or in conflict, or that the target versions cannot serve. */
export class PropsError extends Error {
  override readonly name = 'PropsError';

  constructor(readonly issues: readonly PropIssue[]) {
    super(issues.map(formatIssue).join('\n'));
  }
}

function formatIssue({ construct, path, message, help }: PropIssue): string {
  const prop = path.length === 0 ? 'the props argument' : `\`${formatPath(path)}\``;
  return `${construct}: ${prop} ${message}\n  help: ${help}`;
}

/** A place in the props of a construct, which need not have been made yet. */
export class PropSite {
  static of(scope: IConstruct, id: string): PropSite {
    return new PropSite([scope.node.path, id].filter(Boolean).join('/'), []);
  }

  /** The arguments of a function that belongs to no construct. */
  static ofCall(name: string): PropSite {
    return new PropSite(`${name}()`, []);
  }

  private constructor(
    readonly construct: string,
    readonly path: Path,
  ) {}

  at(...path: Path): PropSite {
    return new PropSite(this.construct, [...this.path, ...path]);
  }

  issue(message: string, help: string): PropIssue {
    const { construct, path } = this;
    // Whatever else it says of a placeholder is not true of the value.
    if (!isUnresolved(message)) return { construct, path, message, help };
    return { construct, path, message: NEEDED_AT_SYNTH, help: 'give a plain value' };
  }

  error(message: string, help: string): PropsError {
    return new PropsError([this.issue(message, help)]);
  }

  /** Throws if more than one of the named props is given. */
  atMostOne<Props extends object>(props: Props, ...names: (keyof Props & string)[]): void {
    const [first, second] = names.filter((name) => props[name] !== undefined);
    if (second !== undefined) throw this.at(second).error(`conflicts with \`${first}\``, 'give only one of them');
  }

  /** Throws if the map that is given here sets a key otherwise than `source` does. */
  agreeWith(given: Labels | undefined, derived: Labels, source: string): void {
    for (const [key, value] of Object.entries(derived)) {
      const own = entryOf(given, key) ?? value;
      if (own !== value) throw this.at(key).error(`is \`${own}\`, but ${source} makes it \`${value}\``, 'leave it out');
    }
  }
}
