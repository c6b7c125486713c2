import type { IConstruct } from 'constructs';
import { formatLocation } from '../../report/text';
import { formatPath, type Path } from '../../scheduling/model/field';
import { entryOf, type Labels } from '../../scheduling/model/labels';
import type { SourceLocation } from '../../scheduling/model/report';
import { isUnresolved } from '../../scheduling/model/unresolved';
import { callSiteOf, currentTrace, lineOf } from '../synth/call-site';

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
  /** The line of your code that gave the props. @default - it could not be told */
  readonly location?: SourceLocation;
}

/** Thrown for props that are misspelt, mistyped or in conflict, or that the target versions cannot serve. */
export class PropsError extends Error {
  override readonly name = 'PropsError';
  /** Every fault that was found. The message shows them all. */
  readonly issues: readonly PropIssue[];

  constructor(issues: readonly PropIssue[]) {
    super(issues.map(formatIssue).join('\n'));
    this.issues = issues;
    // Node prints the enumerable fields of an uncaught error, which would bury the message.
    Object.defineProperty(this, 'issues', { enumerable: false });
  }
}

function formatIssue({ construct, path, message, help, location }: PropIssue): string {
  const prop = path.length === 0 ? 'the props argument' : `\`${formatPath(path)}\``;
  const place = location ? `\n  --> ${formatLocation(location)}` : '';
  return `${construct}: ${prop} ${message}${place}\n  help: ${help}`;
}

/** The construct or call that was given the props. */
interface Receiver {
  readonly name: string;
  readonly app?: IConstruct;
  readonly locate: () => SourceLocation | undefined;
}

/** A place in the props of a construct, which need not have been made yet. */
export class PropSite {
  static of(scope: IConstruct, id: string): PropSite {
    const locate = (): SourceLocation | undefined => {
      const made = id === '' ? scope : scope.node.tryFindChild(id);
      return (made && callSiteOf(made)) ?? lineOf(currentTrace());
    };
    return new PropSite({ name: [scope.node.path, id].filter(Boolean).join('/'), app: scope.node.root, locate }, []);
  }

  /** The arguments of the call that is under way: of a function by its name, or of one that acts on a construct. */
  static ofCall(subject: string | IConstruct): PropSite {
    const trace = currentTrace();
    const locate = (): SourceLocation | undefined => lineOf(trace);
    if (typeof subject === 'string') return new PropSite({ name: `${subject}()`, locate }, []);
    return new PropSite({ name: subject.node.path || 'the App', app: subject.node.root, locate }, []);
  }

  private constructor(
    private readonly receiver: Receiver,
    readonly path: Path,
  ) {}

  get construct(): string {
    return this.receiver.name;
  }

  get app(): IConstruct | undefined {
    return this.receiver.app;
  }

  at(...path: Path): PropSite {
    return new PropSite(this.receiver, [...this.path, ...path]);
  }

  issue(message: string, help: string): PropIssue {
    const { construct, path } = this;
    const location = this.receiver.locate();
    // Whatever else it says of a placeholder is not true of the value.
    const fault = isUnresolved(message) ? { message: NEEDED_AT_SYNTH, help: 'give a plain value' } : { message, help };
    return { construct, path, ...fault, ...(location && { location }) };
  }

  error(message: string, help: string): PropsError {
    return new PropsError([this.issue(message, help)]);
  }

  /** Throws if more than one of the named props is given. */
  atMostOne<Props extends object>(props: Props, ...names: (keyof Props & string)[]): void {
    const [first, second] = names.filter((name) => props[name] !== undefined);
    if (second !== undefined) throw this.at(second).error(`conflicts with \`${first}\``, 'give only one of them');
  }

  /** Throws if the construct that is given here is of another App, which the check of this one would not see. */
  requireSameApp(given: IConstruct | undefined): void {
    if (given === undefined || (this.app ?? given.node.root) === given.node.root) return;
    throw this.error(`names \`${given.node.path}\`, which belongs to another App`, 'make one in this App too');
  }

  /** Throws if the map that is given here sets a key otherwise than `source` does. */
  agreeWith(given: Labels | undefined, derived: Labels, source: string): void {
    for (const [key, value] of Object.entries(derived)) {
      const own = entryOf(given, key) ?? value;
      if (own !== value) throw this.at(key).error(`is \`${own}\`, but ${source} makes it \`${value}\``, 'leave it out');
    }
  }
}
