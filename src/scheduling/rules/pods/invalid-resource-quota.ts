import type { ResourceQuota } from '../../model/builtin-kinds';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { operatorFaults } from '../../model/label-syntax';
import { labelKeyFault } from '../../model/names';
import { parseQuantity, type QuantityValue, UNIT } from '../../model/quantity';
import { isExtendedResource } from '../../model/resources';
import { didYouMean } from '../../model/spelling';
import { listed } from '../../model/wording';
import { object } from '../examples';
import { defineRule } from '../rule';
import { chosen, fault, named } from './checks';

type Spec = Field<ResourceQuota['spec']>;

const withSides = (name: string): string[] => [name, `requests.${name}`, `limits.${name}`];
const COMPUTE = ['cpu', 'memory'].flatMap(withSides);
const COUNTS = [
  ...['pods', 'services', 'services.nodeports', 'services.loadbalancers', 'secrets', 'configmaps'],
  ...['persistentvolumeclaims', 'replicationcontrollers', 'resourcequotas'],
];
const STANDARD = [...COMPUTE, ...withSides('ephemeral-storage'), 'requests.storage', ...COUNTS];

/** The standard names that each scope can bound. */
const SCOPES = new Map<string, readonly string[]>([
  ...['Terminating', 'NotTerminating', 'NotBestEffort', 'PriorityClass', 'CrossNamespacePodAffinity'].map(
    (name): [string, string[]] => [name, ['pods', ...COMPUTE]],
  ),
  ['BestEffort', ['pods']],
  ['VolumeAttributesClass', ['persistentvolumeclaims', 'requests.storage']],
]);
const SCOPES_WITH_VALUES = ['PriorityClass', 'VolumeAttributesClass'];

export function quotaOn(name: string): object[] {
  return [object('v1', 'ResourceQuota', 'team', { spec: { hard: { [name]: '8' } } })];
}

export const invalidResourceQuota = defineRule({
  id: 'invalid-resource-quota',
  severity: 'error',
  stage: 'object',
  summary: 'A ResourceQuota has a bad resource name, amount or scope.',
  explanation: `The API server refuses the ResourceQuota, so the namespace has no bound. A name without \`/\` must be one
that Kubernetes defines, such as \`requests.cpu\` or \`pods\`, and counts are whole numbers. A scope takes only the
resources that it can select: \`BestEffort\`, for example, only \`pods\`.`,
  example: () => ({ bad: quotaOn('requests.gpu'), good: quotaOn('requests.nvidia.com/gpu') }),
  *check(scope) {
    for (const { root } of scope.all('ResourceQuota')) {
      const spec = root.get('spec');
      for (const [name, at] of spec.get('hard').entries()) yield* entryFaults(name, at);
      yield* scopeFaults(spec.get('scopes').items(), spec);
      yield* selectorFaults(spec);
    }
  },
});

function isStandard(name: string): boolean {
  return STANDARD.includes(name) || /^(requests\.)?hugepages-/.test(name);
}

function entryFaults(name: string, at: Field<QuantityValue>): Finding[] {
  const malformed = named(at.holding(name), 'resource name', labelKeyFault);
  if (malformed.length > 0) return malformed;
  if (!name.includes('/') && !isStandard(name)) {
    const guess = /gpus?$/i.test(name) ? undefined : didYouMean(name, STANDARD);
    const help = guess ?? 'name a device as in `requests.nvidia.com/gpu`, and a kind as in `count/jobs.batch`';
    return fault(at, `\`${name}\` is not a resource that a quota can bound`, help);
  }
  const amount = parseQuantity(at.value) ?? 0n;
  if (amount < 0n) return fault(at, `the quota on \`${name}\` is negative`, 'remove the entry for no bound');
  return (COUNTS.includes(name) || isExtendedResource(name)) && amount % UNIT !== 0n
    ? fault(at, `the quota on \`${name}\` is not a whole number`, 'round it')
    : [];
}

function* scopeFaults(names: readonly Field<string>[], spec: Spec): Iterable<Finding> {
  const bounded = Object.keys(spec.value?.hard ?? {}).filter(isStandard);
  for (const at of names) {
    yield* chosen(at, [...SCOPES.keys()]);
    const foreign = bounded.filter((name) => SCOPES.get(at.value)?.includes(name) === false);
    if (foreign.length > 0)
      yield* fault(at, `the scope \`${at.value}\` cannot bound ${listed(foreign)}`, 'use a second quota with no scope');
    if (SCOPES.has(`Not${at.value}`) && names.some(({ value }) => value === `Not${at.value}`))
      yield* fault(at, `no pod is both \`${at.value}\` and \`Not${at.value}\``, 'remove one of the two');
  }
}

function* selectorFaults(spec: Spec): Iterable<Finding> {
  const expressions = spec.get('scopeSelector').get('matchExpressions').items();
  const names = expressions.map((expression) => expression.get('scopeName'));
  yield* scopeFaults(names, spec);
  for (const at of expressions) {
    const { scopeName: key, operator } = at.value;
    yield* operator === 'Exists' || SCOPES_WITH_VALUES.includes(key) || !SCOPES.has(key)
      ? operatorFaults(at.holding({ ...at.value, key }), 'label')
      : fault(at.get('operator'), `the scope \`${key}\` takes only the operator \`Exists\``, 'use `Exists`');
  }
}
