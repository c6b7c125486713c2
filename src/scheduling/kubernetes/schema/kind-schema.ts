import { dnsSubdomainFault } from '../../model/names';
import type { Target } from '../../options';
import { type Naming, OBJECT_META } from './metadata';
import { anything, type Fields, object, type ObjectSchema, text } from './schema';

/** One served version of a kind that rules read. */
export interface KindSchema extends Naming {
  readonly apiVersion: string;
  readonly kind: string;
  readonly schema: (target: Target) => ObjectSchema;
}

export const CLUSTER_SCOPED = { namespaced: false };

/** A kind whose top-level fields, beside those that every object has, are built on first use. */
export function defineKind(
  apiVersion: string,
  kind: string,
  fields: () => Fields,
  naming: Partial<Naming> = {},
): KindSchema {
  let schema: ObjectSchema | undefined;
  return {
    ...{ apiVersion, kind, namespaced: true, nameFault: dnsSubdomainFault, ...naming },
    schema: () => (schema ??= topLevel(fields())),
  };
}

export function topLevel(fields: Fields): ObjectSchema {
  return object({ status: anything, ...fields, apiVersion: text, kind: text, metadata: OBJECT_META });
}
