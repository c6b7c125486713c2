import type { ResourceRequirements } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { entryOf } from '../../model/labels';
import { collect } from '../../model/memoize';
import { isCountedInBytes, parseQuantity, type QuantityValue, UNIT } from '../../model/quantity';
import { fault } from './checks';
import { definePodRule, workerExample } from './pod-rule';

/** No container starts in less memory, and no machine has more CPUs. */
const FEWEST_BYTES = 1024n * 1024n * UNIT;
const MOST_CPUS = 10_000n * UNIT;

export const suspiciousQuantity = definePodRule({
  id: 'suspicious-quantity',
  severity: 'warning',
  summary: 'An amount is valid, but its unit is almost surely a slip.',
  explanation: `The suffix \`m\` means thousandths, so \`memory: 512m\` is half a byte, and \`memory: 16\` is 16 bytes.
The API server accepts both. As a request it reserves nothing, and as a limit it keeps the container from starting. The
other way round, \`cpu: 500M\` is 500 million CPUs.`,
  example: workerExample(
    { container: { resources: { requests: { memory: '512m' } } } },
    { container: { resources: { requests: { memory: '512Mi' } } } },
  ),
  faults: ({ spec, containers }) =>
    collect([spec.get('resources'), ...containers.map(({ field }) => field.get('resources'))], slipsIn),
});

function slipsIn(resources: Field<ResourceRequirements | undefined>): Finding[] {
  if (resources.value === undefined) return [];
  const { limits = {}, requests = {} } = resources.value;
  const slipsAmong = (list: 'limits' | 'requests', names: string[]): Finding[] =>
    collect(names, (name) => slip(name, resources.get(list).get(name)));
  // A request that repeats its limit repeats its slip.
  const ownRequests = Object.keys(requests).filter((name) => requests[name] !== entryOf(limits, name));
  return slipsAmong('limits', Object.keys(limits)).concat(slipsAmong('requests', ownRequests));
}

function slip(name: string, at: Field<QuantityValue | undefined>): Finding[] {
  const text = String(at.value);
  if (name === 'cpu') {
    const isHuge = /[kKMGi]$/.test(text) && (parseQuantity(text) ?? 0n) > MOST_CPUS;
    return isHuge
      ? fault(at, `\`cpu: ${text}\` is more CPUs than any node has`, 'thousandths of a CPU take the suffix `m`')
      : [];
  }
  const amount = /^[\d.]+m?$/.test(text) && isCountedInBytes(name) ? (parseQuantity(text) ?? 0n) : 0n;
  if (amount === 0n || amount >= FEWEST_BYTES) return [];
  return text.endsWith('m')
    ? fault(at, `\`${name}: ${text}\` counts thousandths of a byte`, `write \`${text.slice(0, -1)}Mi\``)
    : fault(at, `\`${name}: ${text}\` counts bytes`, `add a unit, as in \`${text}Mi\` or \`${text}Gi\``);
}
