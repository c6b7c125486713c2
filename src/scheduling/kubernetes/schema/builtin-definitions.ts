import { crdDefinitions } from './crd-definitions';
import { type FieldEntry, FieldTable } from './field-table';
import { OBJECT_META } from './metadata';
import { defaulted, type ObjectSchema, quantity, type Schema } from './schema';

/** Lists that a CRD keys, and in which a built-in kind takes duplicates. */
const MAY_REPEAT = new Set([
  ...['Container.env', 'Container.ports', 'EphemeralContainer.env', 'EphemeralContainer.ports'],
  ...['PodSpec.hostAliases', 'PodSpec.imagePullSecrets', 'ContainerRestartRuleExitCodes.values'],
]);

/** Fields that a CRD requires, and for which a built-in kind takes Go's zero value. */
const ZERO_VALUES = new Map<string, unknown>([
  ['HTTPHeader.value', ''],
  ['IscsiVolumeSource.lun', 0],
  ['PodFailurePolicy.rules', []],
  ['PreferredSchedulingTerm.preference', {}],
  ['SleepAction.seconds', 0],
]);

/** The CRDs' Kubernetes types, as the API server reads them in a built-in kind: by decoding, with no schema. */
export const builtinDefinition = crdDefinitions((schema, name): ObjectSchema => {
  if (name === 'ObjectMeta') return OBJECT_META;
  const relaxed = ([key, field]: FieldEntry): FieldEntry => [key, relaxedField(field, `${name}.${key}`)];
  return { ...schema, fields: new FieldTable(() => [...schema.fields].map(relaxed)) };
});

function relaxedField(field: Schema, id: string): Schema {
  if (ZERO_VALUES.has(id)) return defaulted(field, ZERO_VALUES.get(id));
  if (field.type === 'quantity') return { ...field, ...quantity };
  if (field.type === 'map' && field.values.type === 'quantity') return { ...field, values: quantity };
  if (field.type !== 'list') return field;
  // An empty item decodes to the zero value too.
  const items = field.items.type === 'string' ? defaulted(field.items, '') : field.items;
  return { ...field, items, uniqueBy: MAY_REPEAT.has(id) ? undefined : field.uniqueBy };
}
