import type { RaySelector } from '../model/demands';
import { entryOf, type Labels, meets, type Requirement } from '../model/labels';
import { labelKeyFault, labelValueFault } from '../model/names';

/** Reads an expression as the raylet does, which trims nothing and takes `(a,b)` for one value. */
function parseExpression(key: string, expression: string): Required<Requirement> {
  const negated = expression.startsWith('!');
  const operand = expression.slice(negated ? 1 : 0);
  const values = /^in\((.*)\)$/s.exec(operand)?.[1]?.split(',') ?? [operand];
  return { key, operator: negated ? 'NotIn' : 'In', values };
}

export function formatExpression({ operator, values = [] }: Requirement): string {
  return `${operator === 'NotIn' ? '!' : ''}${values.length === 1 ? values.join() : `in(${values.join(',')})`}`;
}

export function requirementsOf(selector: RaySelector): Required<Requirement>[] {
  return Object.entries(selector).map(([key, expression]) => parseExpression(key, expression));
}

/** The requirements that a node's labels do not meet. A negative one is met by a node that lacks the key. */
export function unmetRequirements(selector: RaySelector, labels: Labels): Required<Requirement>[] {
  return requirementsOf(selector).filter((requirement) => !meets(entryOf(labels, requirement.key), requirement));
}

export function matchesSelector(selector: RaySelector, labels: Labels): boolean {
  return unmetRequirements(selector, labels).length === 0;
}

/** The selector for the nodes that match both, or undefined if they contradict each other. */
export function intersectSelectors(first: RaySelector, second: RaySelector): RaySelector | undefined {
  const merged = new Map(requirementsOf(first).map((requirement) => [requirement.key, requirement]));
  for (const next of requirementsOf(second)) {
    const earlier = merged.get(next.key) ?? next;
    const [kept, other] = earlier.operator === 'In' ? [earlier, next] : [next, earlier];
    const values =
      kept.operator === 'In'
        ? kept.values.filter((value) => meets(value, other))
        : [...new Set([...earlier.values, ...next.values])];
    if (values.length === 0) return undefined;
    merged.set(next.key, { ...kept, values });
  }
  return Object.fromEntries([...merged].map(([key, requirement]) => [key, formatExpression(requirement)]));
}

/** What is wrong with a label's key, as a phrase that follows it. Ray is looser than Kubernetes about the prefix. */
export function rayLabelKeyFault(key: string): string | undefined {
  const slash = key.lastIndexOf('/');
  const prefix = key.slice(0, Math.max(0, slash));
  if (prefix.length > 253 || prefix.split('.').some((part) => !/^[\w-]*$/.test(part) || part.length > 63)) {
    return 'has a prefix that is not a DNS name';
  }
  return labelKeyFault(key.slice(slash + 1));
}

/** Why Ray refuses an expression, or accepts it and then matches something other than was meant. */
export function expressionFault(expression: string): { readonly text: string; readonly refused: boolean } | undefined {
  if (expression === '') return undefined;
  const [, operator, list] = /^!?(in)?\((.*)\)$/s.exec(expression) ?? [];
  const values = list?.split(/, ?/) ?? [expression.replace(/^!/, '')];
  if (values.some((value) => value === '' || labelValueFault(value))) {
    return { text: 'is not one of `v`, `!v`, `in(a,b)` and `!in(a,b)` with label values', refused: true };
  }
  if (list === undefined) return undefined;
  if (!operator) return { text: 'lacks `in`, so the parentheses are part of one literal value', refused: false };
  return list.includes(' ') ? { text: 'has a space, which Ray keeps as part of the value', refused: false } : undefined;
}
