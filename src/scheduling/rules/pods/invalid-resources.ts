import type { ResourceRequirements } from '../../../imports/types';
import { containerLimits, containerRequests, containerTotal } from '../../kubernetes/requests';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { entryOf } from '../../model/labels';
import { dns1123LabelFault, labelKeyFault } from '../../model/names';
import { formatQuantity, parseQuantity, type QuantityValue, UNIT, wholeUnits } from '../../model/quantity';
import { isExtendedResource, maxResources } from '../../model/resources';
import { didYouMean } from '../../model/spelling';
import { fault, named, wellFormed } from './checks';
import { definePodRule, type Pod, workerExample } from './pod-rule';

type Stated = Field<ResourceRequirements>;
type Amount = Field<QuantityValue>;

const HUGE_PAGES = 'hugepages-';
const STANDARD = ['cpu', 'memory', 'ephemeral-storage'];

export const invalidResources = definePodRule({
  id: 'invalid-resources',
  summary: 'A request or limit has a bad name or amount, or a request does not agree with its limit.',
  explanation: `The API server refuses the pod.

- A name without \`/\` must be \`cpu\`, \`memory\`, \`ephemeral-storage\` or \`hugepages-<size>\`.
- No amount is negative, and no request is above its limit.
- GPUs and other extended resources come in whole numbers. They and huge pages cannot be overcommitted: give a limit
  alone, or an equal request.
- Huge pages come in whole pages, beside a CPU or memory entry.
- Pod-level \`resources\` take only CPU, memory and huge pages, and must cover the containers.`,
  example: workerExample({ limits: { 'nvidia.com/gpu': '0.5' } }, { limits: { 'nvidia.com/gpu': '1' } }),
  *faults(pod) {
    for (const { field, admitted } of pod.containers) {
      const stated = field.get('resources').present();
      if (stated) yield* amountFaults(stated, admitted.resources ?? {}, containerNameFaults);
      if (stated?.value.claims) yield* claimFaults(stated, pod);
    }
    const own = pod.spec.get('resources').present();
    if (own) yield* podLevelFaults(own, pod);
  },
});

export function containerNameFaults(name: string, at: Field): Finding[] {
  if (STANDARD.includes(name)) return [];
  const malformed = named(at.holding(name), 'resource name', labelKeyFault);
  if (malformed.length > 0) return malformed;
  if (
    name.includes('/') ? !name.startsWith('requests.') || name.includes('kubernetes.io/') : name.startsWith(HUGE_PAGES)
  )
    return [];
  const help = /^gpus?$/i.test(name)
    ? 'use the name that the device plugin gives, such as `nvidia.com/gpu`'
    : (didYouMean(name, STANDARD) ??
      'use `cpu`, `memory`, `ephemeral-storage`, or a name such as `example.com/device`');
  return fault(at, `\`${name}\` is not a resource that a container can ask for`, help);
}

function podLevelNameFaults(name: string, at: Field): Finding[] {
  const isSupported = name === 'cpu' || name === 'memory' || name.startsWith(HUGE_PAGES);
  return isSupported ? [] : fault(at, `\`${name}\` cannot be set at pod level`, 'move it to a container');
}

/** At most one finding for each resource. `admitted` has the namespace's defaults, which may supply what is missing. */
function amountFaults(
  stated: Stated,
  admitted: ResourceRequirements,
  nameFaults: (name: string, at: Field) => Finding[],
): Finding[] {
  const faults = new Map<string, Finding>();
  const note = (name: string, found: Finding | undefined): void => {
    if (found && !faults.has(name)) faults.set(name, found);
  };
  const requests = stated.get('requests').entries();
  for (const [name, at] of stated.get('limits').entries().concat(requests)) {
    note(name, nameFaults(name, at)[0] ?? valueFaults(name, at, admitted)[0]);
  }
  for (const [name, request] of requests) note(name, requestFaults(name, request, stated.value, admitted)[0]);
  return [...faults.values()];
}

export function valueFaults(name: string, at: Amount, { requests, limits }: ResourceRequirements): Finding[] {
  if (String(at.value).startsWith('-') && (parseQuantity(at.value) ?? 0n) < 0n) {
    return fault(at, `the amount of \`${name}\` is negative`, 'make it positive');
  }
  if (STANDARD.includes(name)) return [];
  const amount = parseQuantity(at.value) ?? 0n;
  if (isExtendedResource(name) && amount % UNIT !== 0n) {
    const help = 'ask for a whole device; Ray can share one among tasks, as in `num_gpus=0.5`';
    return fault(at, `\`${name}\` comes in whole numbers, not \`${at.value}\``, help);
  }
  if (!name.startsWith(HUGE_PAGES)) return [];
  const page = parseQuantity(name.slice(HUGE_PAGES.length)) ?? 0n;
  if (page <= 0n || page % UNIT !== 0n)
    return fault(at, `\`${name}\` names no page size`, 'use `hugepages-2Mi` or `hugepages-1Gi`');
  if ((wholeUnits(amount) * UNIT) % page !== 0n) {
    return fault(at, `\`${at.value}\` is not a whole number of \`${name}\``, 'use a multiple of the page size');
  }
  const hasCompute = (requests?.cpu ?? requests?.memory ?? limits?.cpu ?? limits?.memory) !== undefined;
  return hasCompute ? [] : fault(at, 'huge pages need CPU or memory beside them', 'add a `cpu` or `memory` request');
}

function requestFaults(
  name: string,
  request: Amount,
  stated: ResourceRequirements,
  admitted: ResourceRequirements,
): Finding[] {
  const isExact = isExtendedResource(name) || name.startsWith(HUGE_PAGES);
  const limit = entryOf(stated.limits, name);
  if (limit === undefined) {
    const isMissing = isExact && entryOf(admitted.limits, name) === undefined;
    return isMissing
      ? fault(request, `\`${name}\` has a request and no limit`, `add the limit \`${name}: ${request.value}\``)
      : [];
  }
  if (limit === request.value) return [];
  const [asked, most] = [parseQuantity(request.value), parseQuantity(limit)];
  if (asked === undefined || most === undefined || asked === most || (asked < most && !isExact)) return [];
  const subject = `the \`${name}\` request of ${request.value}`;
  return isExact
    ? fault(request, `${subject} must equal its limit of ${limit}`, 'remove the request: it defaults to the limit')
    : fault(request, `${subject} is above its limit of ${limit}`, 'lower the request, or raise the limit');
}

function claimFaults(stated: Stated, { spec }: Pod): Finding[] {
  const declared = (spec.value.resourceClaims ?? []).map(({ name }) => name);
  const claims = stated.get('claims').items();
  return claims.flatMap((claim) => {
    if (declared.includes(claim.value.name)) return wellFormed(claim.get('request'), 'request name', dns1123LabelFault);
    const help = didYouMean(claim.value.name, declared) ?? "add it to the pod's `resourceClaims`";
    return fault(claim.get('name'), `the pod has no resource claim named \`${claim.value.name}\``, help);
  });
}

function podLevelFaults(own: Stated, { admitted }: Pod): Finding[] {
  if (own.value.claims?.length)
    return fault(own.get('claims'), 'claims cannot be set at pod level', 'move them to a container');
  const totals = containerTotal(admitted, containerRequests);
  // With any pod-level limit, what the containers request becomes the pod's request.
  const implied: ResourceRequirements['requests'] =
    own.value.limits && (totals.has('cpu') || totals.has('memory')) ? { cpu: 0 } : {};
  const defaulted = { requests: { ...implied, ...own.value.requests }, limits: own.value.limits };
  const faults = amountFaults(own, defaulted, podLevelNameFaults);
  if (faults.length > 0) return faults;

  const below = (name: string, at: Amount, needed: bigint, what: string): Finding[] => {
    if ((parseQuantity(at.value) ?? needed) >= needed) return [];
    const least = formatQuantity(needed, name);
    return fault(at, `the pod-level \`${name}\` of ${at.value} is below ${what}, ${least}`, `raise it to ${least}`);
  };
  const limits = admitted.containers.map(containerLimits);
  const largestLimit = (name: string): bigint => maxResources(limits).get(name) ?? 0n;
  const total = 'what the containers request';
  return [
    ...own
      .get('requests')
      .entries()
      .flatMap(([name, at]) => below(name, at, totals.get(name) ?? 0n, total)),
    ...own
      .get('limits')
      .entries()
      .flatMap(([name, at]) =>
        [
          ...below(name, at, largestLimit(name), "a container's limit"),
          ...(entryOf(own.value.requests, name) === undefined ? below(name, at, totals.get(name) ?? 0n, total) : []),
        ].slice(0, 1),
      ),
  ];
}
