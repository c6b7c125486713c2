// A mutating webhook runs before the API server applies the schema, and can mend what the schema would refuse.
import type { Path } from '../../model/field';
import { crdDefinitions } from './crd-definitions';
import { defaulted, revised } from './schema';

/** The kinds whose own webhook changes every new object, which writes the whole of it anew from its Go type. */
export const ALWAYS_MUTATED: ReadonlySet<string> = new Set(['ClusterQueue', 'JobSet', 'LeaderWorkerSet']);

/** The required fields that those webhooks fill in, by definition. */
const FILLED_FIELDS = new Map<string, readonly [field: string, value: unknown]>([
  ['FailurePolicyRule', ['name', (rule: Path): string => `failurePolicyRule${rule.at(-1)}`]],
  ['LeaderWorkerSetSpecNetworkConfig', ['subdomainPolicy', 'Shared']],
  ['ResourceQuota', ['nominalQuota', '0']],
]);

/** The definitions as they apply to a kind that is always mutated. */
export const mutatedDefinition = crdDefinitions((schema, name) => {
  const [key = '', value] = FILLED_FIELDS.get(name) ?? [];
  const field = schema.fields.get(key);
  return field ? revised(schema, { [key]: defaulted(field, value) }) : schema;
});
