import type { IConstruct } from 'constructs';
import { z } from 'zod';
import type { Path } from '../../scheduling/model/field';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import { withOrigin } from '../../scheduling/model/origin';
import { parseProps } from '../props/parse-props';
import { PropSite } from '../props/props-error';
import { strictProps, text } from '../props/schemas';
import { callSiteOf } from './call-site';

/** Accepts the findings of one rule. */
export interface ConstructSuppression {
  /** The rule's id, as a finding shows it. */
  readonly rule: string;
  /** Why the finding is acceptable. */
  readonly reason: string;
}

/** The construct that wrote a field of a rendered object, where that is not the object's own. */
export type AuthorFinder = (path: Path, object: KubernetesObject) => IConstruct | undefined;

export const suppressionSchema = strictProps<ConstructSuppression>({
  rule: text,
  reason: z.string().regex(/\S/, 'say why the finding is acceptable'),
});

type PlacedSuppression = ConstructSuppression & { readonly site: PropSite };

const suppressions = new WeakMap<IConstruct, readonly PlacedSuppression[]>();
const authorFinders = new WeakMap<IConstruct, AuthorFinder>();

/** Accepts a rule's findings on any construct and on everything in its scope. They stay in `Report.suppressed`. */
export function suppress(construct: IConstruct, suppression: ConstructSuppression): void {
  const site = PropSite.ofCall(construct);
  const parsed = parseProps(suppressionSchema, suppression, site);
  suppressions.set(construct, [...suppressionsOn(construct), { ...parsed, site }]);
}

export function suppressionsOn(construct: IConstruct): readonly PlacedSuppression[] {
  return suppressions.get(construct) ?? [];
}

/** Lets findings inside an object name the construct that wrote that part, such as a worker group. */
export function attributeParts(apiObject: IConstruct, findAuthor: AuthorFinder): void {
  authorFinders.set(apiObject, findAuthor);
}

/** Tells the checker which construct a rendered object comes from. */
export function withConstructOrigin(object: KubernetesObject, source: IConstruct): KubernetesObject {
  return withOrigin(object, (path) => {
    const author = authorFinders.get(source)?.(path, object) ?? source;
    const { scope, id } = author.node;
    // Users know a construct, not the ApiObject that it wraps.
    const known = scope !== undefined && id === 'Resource' ? scope : author;
    const inForce = [...source.node.scopes, ...author.node.scopes].flatMap(suppressionsOn);
    return {
      construct: known.node.path,
      location: callSiteOf(known),
      suppressions: new Map(inForce.map(({ rule, reason }) => [rule, reason])),
    };
  });
}
