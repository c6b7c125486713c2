// The pieces that props schemas are made of. None transforms its input, so a schema describes what users write.
import { Construct } from 'constructs';
import { z } from 'zod';

/** A schema for each prop. The compiler refuses a missing, extra or mistyped one. */
export type Shape<Props> = { readonly [Key in keyof Props]-?: z.ZodType<Props[Key]> };

/** In a schema's metadata: the kind of construct that a prop refers to, which plain data gives by name. */
export const REFERENCE_KEY = 'x-rayfit-reference';
/** In a schema's metadata: marks a form that only code can write, such as a cdk8s `Size`. */
export const CODE_ONLY_KEY = 'x-rayfit-code-only';

const LARGEST_INT32 = 2 ** 31 - 1;

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function strictProps<Props>(shape: Shape<Props>): z.ZodType<Props> {
  return z.preprocess(refuseConstruct, z.strictObject(shape as z.ZodRawShape)) as z.ZodType as z.ZodType<Props>;
}

/** A construct in the wrong place is one fault, not an unknown prop for each of its fields. */
function refuseConstruct(input: unknown, context: z.RefinementCtx): unknown {
  if (Construct.isConstruct(input)) context.addIssue({ code: 'custom', input, message: 'give a plain object' });
  return input;
}

export function reference<T>(
  kind: 'pool' | 'queue' | 'compute',
  is: (value: unknown) => boolean,
  help: string,
): z.ZodType<T> {
  return z.custom<T>(is, help).meta({ [REFERENCE_KEY]: kind });
}

export function codeOnly<T>(is: (value: unknown) => boolean): z.ZodType<T> {
  return z.custom<T>(is).meta({ [CODE_ONLY_KEY]: true });
}

/** A piece of a Kubernetes object. It is rendered as given, and the checker judges its fields. */
export function raw<T>(): z.ZodType<T> {
  return z.record(z.string(), z.unknown()) as z.ZodType as z.ZodType<T>;
}

/** Names and values. zod would drop the key `__proto__`, and cdk8s cannot render the key `constructor`. */
export function mapOf<T>(value: z.ZodType<T>, refused = ['__proto__', 'constructor']): z.ZodType<Record<string, T>> {
  const refuseKeys = (input: unknown, context: z.RefinementCtx): unknown => {
    for (const key of isPlainObject(input) ? refused.filter((name) => Object.hasOwn(input, name)) : []) {
      context.addIssue({
        code: 'custom',
        path: [key],
        input: key,
        message: 'cdk8s cannot render this key; use another',
      });
    }
    return input;
  };
  return z.preprocess(refuseKeys, z.record(z.string(), value));
}

export const text = z.string().min(1);
export const stringMap = mapOf(z.string());

/** A program and its arguments, which no shell splits. */
export function argumentList(word = z.string()): z.ZodType<string[]> {
  return z
    .array(word)
    .refine(([program]) => Boolean(program), 'start the list with a program')
    .refine(
      ([program = '']) => !/^[\w.-]+ /.test(program),
      "give each word its own entry, as in ['python', 'train.py']",
    );
}

export function count(least = 0): z.ZodNumber {
  return z.number().int().min(least).max(LARGEST_INT32);
}

/** The value, or undefined if it is an empty list or map, which then is not rendered. */
export function unlessEmpty<T extends object>(value: T): T | undefined {
  return Object.keys(value).length === 0 ? undefined : value;
}
