import type { ObjectFieldSelector, ResourceFieldSelector } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { labelKeyFault } from '../../model/names';
import { parseQuantity } from '../../model/quantity';
import { fault, oneOf, required, wellFormed } from './checks';

const IDENTITY = ['metadata.name', 'metadata.namespace', 'metadata.uid'];

export const FIELDS_FOR_VOLUMES = [...IDENTITY, 'metadata.labels', 'metadata.annotations'];
export const FIELDS_FOR_ENV = [
  ...IDENTITY,
  ...['spec.nodeName', 'spec.serviceAccountName', 'status.hostIP', 'status.hostIPs', 'status.podIP', 'status.podIPs'],
];

const RESOURCES = ['cpu', 'memory', 'ephemeral-storage'].flatMap((name) => [`limits.${name}`, `requests.${name}`]);
const CPU_DIVISORS = ['1m', '1'];
const BYTE_DIVISORS = ['1', '1k', '1M', '1G', '1T', '1P', '1E', '1Ki', '1Mi', '1Gi', '1Ti', '1Pi', '1Ei'];

export function fieldRefFaults(ref: Field<ObjectFieldSelector | undefined>, allowed: readonly string[]): Finding[] {
  if (ref.value === undefined) return [];
  const path = ref.get('fieldPath');
  const [, map, key] = /^metadata\.(labels|annotations)\['(.+)'\]$/.exec(ref.value.fieldPath) ?? [];
  // `spec.host` is an old name for `spec.nodeName`.
  const plain = path.holding(path.value === 'spec.host' && allowed.includes('spec.nodeName') ? undefined : path.value);
  return [
    ...oneOf(ref.get('apiVersion'), ['v1']),
    ...required(path, 'a `fieldRef`'),
    ...(key === undefined
      ? oneOf(plain, allowed)
      : wellFormed(path.holding(map === 'labels' ? key : key.toLowerCase()), 'key', labelKeyFault)),
  ];
}

export function resourceRefFaults(ref: Field<ResourceFieldSelector | undefined>): Finding[] {
  if (ref.value === undefined) return [];
  const { resource, divisor = 0 } = ref.value;
  const divisors = resource.endsWith('.cpu') ? CPU_DIVISORS : BYTE_DIVISORS;
  const isDivisor = ['0', ...divisors].map(parseQuantity).includes(parseQuantity(divisor));
  const message = `\`${divisor}\` is not a valid divisor for \`${resource}\``;
  return [
    ...required(ref.get('resource'), 'a `resourceFieldRef`'),
    ...(/^(limits|requests)\.hugepages-/.test(resource) ? [] : oneOf(ref.get('resource'), RESOURCES)),
    ...(isDivisor ? [] : fault(ref.get('divisor'), message, `use one of ${divisors.join(', ')}`)),
  ];
}
