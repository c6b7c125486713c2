import type { LimitRangeItem } from '../../model/builtin-kinds';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { labelKeyFault } from '../../model/names';
import { parseQuantity, type QuantityValue, UNIT } from '../../model/quantity';
import { isExtendedResource } from '../../model/resources';
import { object } from '../examples';
import { defineRule } from '../rule';
import { chosen, fault, named, unique } from './checks';
import { containerNameFaults } from './invalid-resources';

type Item = Field<LimitRangeItem>;

/** From the lowest to the highest. */
const ORDER = ['min', 'defaultRequest', 'default', 'max'] as const;
const LISTS = [...ORDER, 'maxLimitRequestRatio'] as const;

function range(cpu: string): object[] {
  const limits = [{ type: 'Container', default: { cpu }, max: { cpu: '8' } }];
  return [object('v1', 'LimitRange', 'sizes', { spec: { limits } })];
}

export const invalidLimitRange = defineRule({
  id: 'invalid-limit-range',
  severity: 'error',
  stage: 'object',
  summary: 'A LimitRange has a bad type or resource name, or amounts that contradict each other.',
  explanation: `The API server refuses the LimitRange. Each type is listed once, and only \`Container\` has defaults for
pods. For each resource, \`min\`, \`defaultRequest\`, \`default\` and \`max\` rise in that order, and
\`maxLimitRequestRatio\` is from 1 to \`max\` over \`min\`. GPUs and huge pages need equal defaults.`,
  example: () => ({ bad: range('16'), good: range('4') }),
  *check(scope) {
    for (const { root } of scope.all('LimitRange')) {
      const items = root.get('spec').get('limits').items();
      const types = items.map((item) => item.get('type'));
      yield* unique(types, 'type');
      for (const item of items) yield* [...typeFaults(item), ...resourceFaults(item)];
    }
  },
});

function typeFaults(item: Item): Finding[] {
  const { type, min, max } = item.value;
  if (type === 'Pod') {
    return (['default', 'defaultRequest'] as const)
      .filter((list) => item.get(list).entries().length > 0)
      .flatMap((list) =>
        fault(item.get(list), `the type \`Pod\` takes no \`${list}\``, 'move it to a `Container` item'),
      );
  }
  if (type === 'PersistentVolumeClaim' && (min?.storage ?? max?.storage) === undefined)
    return fault(item, 'an item for claims bounds no `storage`', 'set `min.storage` or `max.storage`');
  const at = item.get('type');
  return type.includes('/')
    ? named(at, 'type', labelKeyFault)
    : chosen(at, ['Container', 'Pod', 'PersistentVolumeClaim']);
}

function* resourceFaults(item: Item): Iterable<Finding> {
  const isForPods = ['Container', 'Pod'].includes(item.value.type);
  for (const [name, at] of new Map(LISTS.flatMap((list) => item.get(list).entries()))) {
    const misnamed = isForPods
      ? containerNameFaults(name, at)
      : named(at.holding(name), 'resource name', labelKeyFault);
    yield* [...misnamed, ...orderFaults(item, name), ...ratioFaults(item, name)].slice(0, 1);
  }
}

function amountOf(item: Item, list: (typeof LISTS)[number], name: string): bigint | undefined {
  const value = item.at(list, name).value as QuantityValue | undefined;
  return value === undefined ? undefined : parseQuantity(value);
}

function* orderFaults(item: Item, name: string): Iterable<Finding> {
  const stated = ORDER.flatMap((list) => {
    const amount = amountOf(item, list, name);
    return amount === undefined ? [] : { list, amount, at: item.at(list, name) };
  });
  // A container's default limit is `max` where none is given.
  const defaultLimit = item.value.type === 'Container' ? ['default', 'max'] : ['default'];
  const isExact = isExtendedResource(name) || name.startsWith('hugepages-');
  for (const [index, { list, amount, at }] of stated.entries()) {
    const next = stated[index + 1];
    if (next === undefined || amount === next.amount) continue;
    const [subject, other] = [`the \`${list}\` of \`${name}\``, `its \`${next.list}\``];
    if (amount > next.amount) yield* fault(at, `${subject} is above ${other}`, `lower it, or raise \`${next.list}\``);
    else if (isExact && list === 'defaultRequest' && defaultLimit.includes(next.list))
      yield* fault(at, `${subject} must equal ${other}`, 'remove it: it follows the default limit');
  }
}

function ratioFaults(item: Item, name: string): Finding[] {
  const [ratio, min, max] = (['maxLimitRequestRatio', 'min', 'max'] as const).map((list) => amountOf(item, list, name));
  if (ratio === undefined) return [];
  const at = item.at('maxLimitRequestRatio', name);
  if (ratio < UNIT) return fault(at, `the ratio for \`${name}\` is below 1`, 'make it at least 1');
  return min !== undefined && max !== undefined && ratio * min > max * UNIT
    ? fault(at, `the ratio for \`${name}\` is above \`max\` over \`min\``, 'lower it, or remove it')
    : [];
}
