// What the walk reads, and the words to write it in:
//
//   object({ name: required(text), replicas: defaulted(int32, 1), labels: mapOf(text) })

import { extended } from '../../model/extended';
import { FieldTable } from './field-table';

interface FieldTraits {
  readonly required?: boolean;
  /** A value, or a function that gives one from the path of the field's owner. */
  readonly default?: unknown;
  /** A malformed value is dropped, and is no fault. For what the API server ignores on creation and a rule reads. */
  readonly forgiven?: boolean;
}

export interface ObjectSchema extends FieldTraits {
  readonly type: 'object';
  readonly fields: FieldTable;
  /** Whether fields that are not listed pass unread. */
  readonly open: boolean;
  /** The fields that other releases of the operator have. */
  readonly unreleased?: ReadonlyMap<string, ReleaseGap>;
}

/** Why the target release lacks a field, and what to do about it. */
export interface ReleaseGap {
  readonly reason: string;
  readonly help: string;
}

export interface MapSchema extends FieldTraits {
  readonly type: 'map';
  readonly values: Schema;
  readonly maxProperties?: number;
}

export interface ListSchema extends FieldTraits {
  readonly type: 'list';
  readonly items: Schema;
  readonly minItems?: number;
  readonly maxItems?: number;
  /** The fields that no two items may share. With none, the items themselves must differ. */
  readonly uniqueBy?: readonly string[];
}

export interface TextSchema extends FieldTraits {
  readonly type: 'string';
  readonly enum?: readonly string[];
  readonly pattern?: RegExp;
  readonly minLength?: number;
  readonly maxLength?: number;
}

export interface NumberSchema extends FieldTraits {
  readonly type: 'integer' | 'number';
  readonly minimum?: number;
  readonly maximum?: number;
}

export interface QuantitySchema extends FieldTraits {
  readonly type: 'quantity';
  /** A CRD takes only an integer or a string of the exact form. Go's own parser takes more. */
  readonly strict: boolean;
}

interface PlainSchema extends FieldTraits {
  readonly type: 'boolean' | 'int-or-string' | 'any';
}

export type ScalarSchema = TextSchema | NumberSchema | QuantitySchema | PlainSchema;
export type Schema = ObjectSchema | MapSchema | ListSchema | ScalarSchema;
export type Fields = Readonly<Record<string, Schema>>;

export const anything: Schema = { type: 'any' };
export const flag: Schema = { type: 'boolean' };
export const text: TextSchema = { type: 'string' };
export const decimal: NumberSchema = { type: 'number' };
export const int32: NumberSchema = { type: 'integer', minimum: -(2 ** 31), maximum: 2 ** 31 - 1 };
/** The largest int64 has no double of its own, and reads as 2^63. */
export const int64: NumberSchema = { type: 'integer', minimum: -(2 ** 63), maximum: 2 ** 63 };
export const intOrString: Schema = { type: 'int-or-string' };
export const quantity: QuantitySchema = { type: 'quantity', strict: false };

export function oneOf(...values: readonly string[]): TextSchema {
  return { type: 'string', enum: values };
}

export function atLeast(minimum: number, schema: NumberSchema): NumberSchema {
  return { ...schema, minimum };
}

export function listOf(items: Schema, limits: Omit<ListSchema, 'type' | 'items'> = {}): ListSchema {
  return { type: 'list', items, ...limits };
}

export function mapOf(values: Schema): MapSchema {
  return { type: 'map', values };
}

export function object(fields: Fields): ObjectSchema {
  return { type: 'object', fields: new FieldTable(() => Object.entries(fields)), open: false };
}

/** An object of which only some fields are known. */
export function openObject(fields: Fields = {}): ObjectSchema {
  return { ...object(fields), open: true };
}

/** The object with these fields added or replaced, and those given as undefined taken out. */
export function revised(base: ObjectSchema, changes: Readonly<Record<string, Schema | undefined>>): ObjectSchema {
  const merged = (): Map<string, Schema | undefined> => new Map([...base.fields, ...Object.entries(changes)]);
  const isKept = (entry: [string, Schema | undefined]): entry is [string, Schema] => entry[1] !== undefined;
  return { ...base, fields: new FieldTable(() => [...merged()].filter(isKept)) };
}

export function required(schema: Schema): Schema {
  return extended(schema, { required: true });
}

export function defaulted(schema: Schema, value: unknown): Schema {
  return extended(schema, { default: value });
}

export function forgiven(schema: Schema): Schema {
  return { ...schema, forgiven: true };
}

/** The schema of the value at a path, if the path is one that it knows. */
export function schemaAt(root: Schema, path: readonly (string | number)[]): Schema | undefined {
  return path.reduce<Schema | undefined>((schema, key) => {
    if (schema?.type === 'object') return schema.fields.get(String(key));
    if (schema?.type === 'map') return schema.values;
    return schema?.type === 'list' ? schema.items : undefined;
  }, root);
}
