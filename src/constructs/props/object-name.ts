import type { NameCheck } from '../../scheduling/model/names';
import { isUnresolved } from '../../scheduling/model/unresolved';
import type { PropSite } from './props-error';

/**
 * The name that a prop gives, or else the one that it defaults to. Ids are often in camel case, and one such name would
 * otherwise be an error in every object that is named after it.
 */
export function objectName(given: string | undefined, fallback: string, faultOf: NameCheck, site: PropSite): string {
  const name = given ?? fallback;
  const fault = isUnresolved(name) ? undefined : faultOf(name);
  if (fault === undefined) return name;
  const kebab = name
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replace(/[^A-Za-z\d]+/g, '-')
    .toLowerCase();
  const help = faultOf(kebab) ? 'give another name' : `give \`${String(site.path.at(-1))}: '${kebab}'\``;
  throw site.error(`${given === undefined ? 'defaults to' : 'is'} \`${name}\`, which ${fault}`, help);
}
