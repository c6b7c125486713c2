import type { IConstruct } from 'constructs';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import { cached, memoize } from '../../scheduling/model/memoize';
import { type CheckOptions, resolveTarget, type Target } from '../../scheduling/options';
import type { PropSite } from '../props/props-error';

/** What a construct gives to the check of its App, beside its ApiObjects. */
export interface Contribution {
  /** Throws a `PropsError` for what can only be judged once the App is complete. */
  readonly validate?: () => void;
  /** Documents that the checker reads and nothing deploys, such as a `rayfit/v1` NodePool. */
  readonly documents?: () => readonly KubernetesObject[];
}

interface AppState {
  configured?: { readonly options: CheckOptions; readonly target: Target };
  readonly contributions: WeakMap<IConstruct, readonly Contribution[]>;
  /** The construct that holds each name that must be unique in the App, by the kind of name. */
  readonly claims: Map<string, Map<string, IConstruct>>;
  readonly printedWarnings: Set<string>;
  /** Whether the work in progress has checked the App, so that cdk8s's validation need not. */
  isChecked?: boolean;
}

const DEFAULT_TARGET = resolveTarget({});

const stateOfRoot = memoize<IConstruct, [], AppState>(() => ({
  contributions: new WeakMap(),
  claims: new Map(),
  printedWarnings: new Set(),
}));

export function appStateOf(construct: IConstruct): AppState {
  return stateOfRoot(construct.node.root);
}

/** The versions that the App renders for. Ask while rendering: they may be set after a construct is made. */
export function targetOf(construct: IConstruct): Target {
  return appStateOf(construct).configured?.target ?? DEFAULT_TARGET;
}

/** Reserves a cluster-wide name. Two constructs of one name would overwrite each other's objects. */
export function claimName(construct: IConstruct, what: string, name: string, site: PropSite): void {
  const claims = cached(appStateOf(construct).claims, what, () => new Map<string, IConstruct>());
  const holder = claims.get(name);
  if (holder !== undefined && isInTree(holder) && holder !== construct) {
    const message = `gives a second ${what} named \`${name}\`, after that of \`${holder.node.path}\``;
    throw site.error(message, 'share the first one, or give this one another name');
  }
  claims.set(name, construct);
}

/** The constructs of the App that hold a name of one kind. */
export function holdersOf(app: IConstruct, what: string): IConstruct[] {
  return [...(appStateOf(app).claims.get(what)?.values() ?? [])].filter(isInTree);
}

function isInTree(construct: IConstruct): boolean {
  return construct.node.scopes.every(
    (each) => !each.node.scope || each.node.scope.node.tryFindChild(each.node.id) === each,
  );
}
