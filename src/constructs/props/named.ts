import { z } from 'zod';
import { codeOnly, isPlainObject, strictProps, text } from './schemas';

/** A Secret, ConfigMap or ServiceAccount: its name, `{ name }`, a cdk8s-plus object or an ApiObject. */
export type Named = string | { readonly name: string };

/** Whether the value is a construct that stands for an object of one of these kinds. */
export function isConstructOfKind(value: unknown, ...kinds: readonly string[]): boolean {
  if (typeof value !== 'object' || value === null || isPlainObject(value)) return false;
  return 'name' in value && 'kind' in value && kinds.includes(value.kind as string);
}

export function named(kind: string): z.ZodType<Named> {
  const construct = codeOnly<Named>((value) => isConstructOfKind(value, kind));
  return z.union([text, strictProps<{ name: string }>({ name: text }), construct], `give a ${kind} or its name`);
}

export function nameOf(object: Named): string {
  return typeof object === 'string' ? object : object.name;
}
