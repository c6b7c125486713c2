import Ajv from 'ajv';
import { CRD_DEFINITIONS, CRD_KINDS } from '../../src/imports/schema';

// A second opinion on the CRD schemas: it shares their data with the checker, and none of its code.

/** Closes each object to unknown fields, as strict field validation does. */
function close(schema: any): object {
  const isOpen = !schema.properties || schema['x-kubernetes-preserve-unknown-fields'];
  return isOpen ? schema : { ...schema, additionalProperties: false };
}

function goRegExp(pattern: string): RegExp {
  return new RegExp(pattern.replace('(?i)', ''), pattern.includes('(?i)') ? 'i' : '');
}

function signedInteger(bits: number) {
  return {
    type: 'number',
    validate: (value: number) => value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1),
  } as const;
}

function isDistinct(values: unknown[]): boolean {
  return new Set(values.map((value) => JSON.stringify(value))).size === values.length;
}

const ajv = new Ajv({
  allErrors: true,
  strict: false,
  useDefaults: true,
  inlineRefs: false,
  code: { optimize: false, regExp: Object.assign(goRegExp, { code: 'goRegExp' }) },
  formats: {
    int32: signedInteger(32),
    int64: signedInteger(64),
    'date-time': (text: string) => text.includes('T') && !Number.isNaN(Date.parse(text)),
  },
  keywords: [
    {
      keyword: 'x-kubernetes-list-type',
      type: 'array',
      validate: (type: string, items: any[], schema: any) =>
        isDistinct(
          type === 'set'
            ? items
            : items.map((item) => schema['x-kubernetes-list-map-keys'].map((key: string) => item?.[key])),
        ),
    },
  ],
}).addSchema(
  { definitions: Object.fromEntries(Object.entries(CRD_DEFINITIONS).map(([name, schema]) => [name, close(schema)])) },
  'crds',
);

function crdOf(object: any) {
  return CRD_KINDS.find(({ apiVersion, kind }) => apiVersion === object.apiVersion && kind === object.kind);
}

/** Whether `validateAgainstCrd` has a schema for this object. */
export function hasCrd(object: unknown): boolean {
  return crdOf(object) !== undefined;
}

/**
 * What ajv finds wrong with an object, unknown fields included. Kinds of other API groups, such as Namespace, have no
 * CRD and give nothing; an unknown kind or version of a group that has CRDs is a fault.
 */
export function validateAgainstCrd(object: any): string[] {
  const crd = crdOf(object);
  if (!crd) {
    const group = `${String(object.apiVersion).split('/')[0]}/`;
    const isKnownGroup = CRD_KINDS.some(({ apiVersion }) => apiVersion.startsWith(group));
    return isKnownGroup ? [`no CRD serves ${object.apiVersion} ${object.kind}`] : [];
  }
  const validate = ajv.getSchema(`crds#/definitions/${crd.definition}`)!;
  const { status, ...applied } = JSON.parse(JSON.stringify(object));
  validate(applied);
  return (validate.errors ?? []).map(({ instancePath, message, params }) =>
    [instancePath, message, params.additionalProperty].filter(Boolean).join(' '),
  );
}
