import { Size } from 'cdk8s';
import { Cpu } from 'cdk8s-plus-28';
import { z } from 'zod';
import { parseQuantity } from '../../scheduling/model/quantity';
import { codeOnly, mapOf } from './schemas';

/** An amount: a number (`0.5`), a Kubernetes string (`'500m'`, `'58Gi'`), a cdk8s `Size` or a cdk8s-plus `Cpu`. */
export type Quantity = number | string | Size | Cpu;

const HELP = "give a quantity that is not negative, such as 2, '500m' or '16Gi'";

const isObjectForm = (value: unknown): boolean => value instanceof Size || value instanceof Cpu;

export const quantity: z.ZodType<Quantity> = z
  .union([z.number(), z.string(), codeOnly<Size | Cpu>(isObjectForm)], HELP)
  .refine((value) => (parseQuantity(renderQuantity(value)) ?? -1n) >= 0n, HELP);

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
