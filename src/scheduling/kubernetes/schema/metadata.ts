import type { ObjectMeta } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Manifest } from '../../model/manifest';
import { isMapping } from '../../model/mapping';
import { collect } from '../../model/memoize';
import { dns1123LabelFault, labelKeyFault, labelValueFault, type NameCheck } from '../../model/names';
import { isUnresolved } from '../../model/unresolved';
import { quoted, type SchemaFault } from './fault';
import { anything, listOf, mapOf, object, text } from './schema';

/** What an exported object carries, and the API server sets or ignores. */
const SERVER_FIELDS = [
  ...['creationTimestamp', 'deletionGracePeriodSeconds', 'deletionTimestamp', 'generation', 'managedFields'],
  ...['ownerReferences', 'resourceVersion', 'selfLink', 'uid'],
];

export const OBJECT_META = object({
  name: text,
  generateName: text,
  namespace: text,
  labels: mapOf(text),
  annotations: mapOf(text),
  finalizers: listOf(text),
  ...Object.fromEntries(SERVER_FIELDS.map((field) => [field, anything])),
});

const MOST_ANNOTATION_BYTES = 256 * 1024;
const UTF8 = new TextEncoder();

/** How a kind's objects are named. */
export interface Naming {
  readonly namespaced: boolean;
  readonly nameFault: NameCheck;
}

/** Judges the text in an object's own metadata. Values of the wrong type are the walk's to report. */
export function* metadataFaults(manifest: Manifest, { namespaced, nameFault }: Naming): Iterable<SchemaFault> {
  const metadata = manifest.root.at('metadata') as Field<ObjectMeta | undefined>;
  // A prefix may end in a dash, since more follows it.
  const prefixFault: NameCheck = (prefix) => nameFault(prefix.replace(/(?<=.)-$/, 'x'));
  yield* malformed('invalid-object-name', metadata.get('name'), 'name', nameFault);
  yield* malformed('invalid-object-name', metadata.get('generateName'), 'name prefix', prefixFault);
  if (namespaced) yield* malformed('invalid-object-name', metadata.get('namespace'), 'namespace', dns1123LabelFault);

  const { labels, annotations } = manifest;
  for (const key of keysOf(labels)) {
    const label = labels.get(key);
    if (labelKeyFault(key)) yield* malformedKey(label, key, 'label key', labelKeyFault);
    if (typeof label.value === 'string' && labelValueFault(label.value)) {
      yield* malformed('invalid-metadata', label, 'label value', labelValueFault);
    }
  }
  for (const key of keysOf(annotations)) {
    if (annotationKeyFault(key)) yield* malformedKey(annotations.get(key), key, 'annotation key', annotationKeyFault);
  }
  yield* oversized(annotations);
}

const annotationKeyFault: NameCheck = (key) => labelKeyFault(key.toLowerCase());

function keysOf({ value }: Field): string[] {
  return isMapping(value) ? Object.keys(value) : [];
}

function malformed(rule: SchemaFault['rule'], at: Field, noun: string, check: NameCheck): SchemaFault[] {
  const { value } = at;
  if (typeof value !== 'string' || value === '' || isUnresolved(value)) return [];
  const fault = check(value);
  return fault ? [{ rule, at, message: `the ${noun} ${quoted(value)} ${fault}`, help: `change the ${noun}` }] : [];
}

function malformedKey(at: Field, key: string, noun: string, check: NameCheck): SchemaFault[] {
  if (key !== '') return malformed('invalid-metadata', at.holding(key), noun, check);
  return [{ rule: 'invalid-metadata', at, message: `the ${noun} is empty`, help: 'give it a key, or remove it' }];
}

function oversized(annotations: Field<Readonly<Record<string, unknown>> | undefined>): SchemaFault[] {
  const texts = collect(keysOf(annotations), (key) => {
    const value = annotations.value?.[key];
    return typeof value === 'string' ? [key, value] : [];
  });
  // No UTF-16 unit takes more than three bytes.
  if (3 * texts.reduce((sum, { length }) => sum + length, 0) <= MOST_ANNOTATION_BYTES) return [];
  const bytes = texts.reduce((sum, each) => sum + UTF8.encode(each).length, 0);
  if (bytes <= MOST_ANNOTATION_BYTES) return [];
  return [
    {
      rule: 'invalid-metadata',
      at: annotations,
      message: `the annotations take ${bytes} bytes, and the most is ${MOST_ANNOTATION_BYTES}`,
      help: 'move the large values to a ConfigMap',
    },
  ];
}
