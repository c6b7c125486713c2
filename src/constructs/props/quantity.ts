import { Size } from 'cdk8s';
import { Cpu } from 'cdk8s-plus-28';
import { z } from 'zod';
import { parseQuantity, UNIT } from '../../scheduling/model/quantity';
import { codeOnly, mapOf } from './schemas';

/** An amount: a number (`0.5`), a Kubernetes string (`'500m'`, `'58Gi'`), a cdk8s `Size` or a cdk8s-plus `Cpu`. */
export type Quantity = number | string | Size | Cpu;

const HELP = "give a quantity that is not negative, such as 2, '500m' or '16Gi'";

const isObjectForm = (value: unknown): boolean => value instanceof Size || value instanceof Cpu;

export const quantity: z.ZodType<Quantity> = z
  .union([z.number(), z.string(), codeOnly<Size | Cpu>(isObjectForm)], HELP)
  .refine((value) => (parseQuantity(renderQuantity(value)) ?? -1n) >= 0n, HELP);

const MEBIBYTE = 2n ** 20n * UNIT;

/** Memory or disk. Less than this is a unit left out, as in `8`, or mistaken, as in `512m`. */
export const bytes = quantity.refine((value) => {
  const amount = amountOf(value);
  return amount <= 0n || amount >= MEBIBYTE;
}, "that is under 1Mi, since a bare number counts bytes and `m` thousandths; give a unit, as in '512Mi' or '8Gi'");

export const cores = quantity.refine(
  (value) => !/^[\d.]+[KMGTPE]i?$/.test(renderQuantity(value)),
  "that is a size of memory; give CPUs, such as 2 or '500m'",
);

export const quantityMap = mapOf(quantity);

export function renderQuantity(value: Quantity): string {
  if (value instanceof Size) return value.asString();
  return value instanceof Cpu ? value.amount : String(value);
}

/** Renders the amounts that are given. */
export function renderQuantities(amounts: Readonly<Record<string, Quantity | undefined>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(amounts).flatMap(([name, amount]) => (amount === undefined ? [] : [[name, renderQuantity(amount)]])),
  );
}

/** A checked quantity, in thousandths. */
export function amountOf(value: Quantity): bigint {
  return parseQuantity(renderQuantity(value)) ?? 0n;
}
