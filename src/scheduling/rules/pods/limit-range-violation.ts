import {
  type Limit,
  limitRangesOf,
  limitRangeViolations,
  type LimitViolation,
} from '../../kubernetes/namespace-policy';
import { containerLimits } from '../../kubernetes/requests';
import type { Finding } from '../../model/finding';
import { entryOf } from '../../model/labels';
import { formatQuantity, parseQuantity } from '../../model/quantity';
import { isExtendedResource, parseResources } from '../../model/resources';
import { object } from '../examples';
import { repeats } from './checks';
import { defineAdmissionRule, type Pod, type PodContainer, workerExample } from './pod-rule';

export const limitRangeViolation = defineAdmissionRule({
  id: 'limit-range-violation',
  summary: "A container or pod is outside the bounds of its namespace's LimitRange.",
  explanation: `The API server refuses the pod, with words such as \`maximum cpu usage per Container is 8, but limit is
16\`. The bounds hold for init containers too, and for those that the operator adds: KubeRay's \`wait-gcs-ready\` asks for
200m and 256Mi on every worker, and its \`autoscaler\` for 500m and 512Mi.

A LimitRange also gives defaults, and a \`max\` is the default limit when there is no other. A container that requests
more than the default limit must state its own limit.`,
  example: workerExample({ limits: { cpu: '16' } }, { limits: { cpu: '8' } }, [
    object('v1', 'LimitRange', 'sizes', { spec: { limits: [{ type: 'Container', max: { cpu: '8' } }] } }),
  ]),
  faults(pod, scope) {
    const limits = limitRangesOf(scope, pod.namespace);
    if (limits.length === 0) return [];
    const violations = limitRangeViolations(pod.admitted, limits);
    const placeOf = ({ container, resource }: LimitViolation): string => `${container?.name} ${resource}`;
    const again = repeats(violations, placeOf);
    const bounded = violations.filter((violation) => !again.includes(violation));
    return [
      ...bounded.map((violation) => outOfBounds(violation, pod, limits)),
      ...pod.containers.flatMap((container) => aboveDefault(container, limits, bounded)),
    ];
  },
});

function nameOf({ field }: Limit): string {
  return `LimitRange \`${field.manifest.name}\``;
}

/** The items that give a resource a default limit or request. The API server applies them in no fixed order. */
function defaultersOf(resource: string, limits: readonly Limit[]): Limit[] {
  return limits.filter(({ defaultRequest }) => entryOf(defaultRequest, resource) !== undefined);
}

function isDisputed(resource: string, limits: readonly Limit[]): boolean {
  const defaults = defaultersOf(resource, limits).map((limit) =>
    [limit.default, limit.defaultRequest].map((list) => entryOf(list, resource)),
  );
  return new Set(defaults.map(String)).size > 1;
}

function outOfBounds(violation: LimitViolation, pod: Pod, limits: readonly Limit[]): Finding {
  const { limit, bound, resource, allowed, requested, limited } = violation;
  const container = pod.containers.find(({ admitted }) => admitted === violation.container);
  const show = (amount: bigint | undefined): string =>
    amount === undefined ? 'none' : formatQuantity(amount, resource);
  const resources = (container?.field ?? pod.spec).at('resources');
  const sides =
    bound === 'min' || (requested ?? 0n) > (limited ?? 0n) ? ['requests', 'limits'] : ['limits', 'requests'];
  const stated = sides.map((side) => resources.at(side, resource)).find(({ value }) => value !== undefined);
  const subject = container ? `container \`${container.field.value.name}\`` : 'the pod';
  const value = bound === 'maxLimitRequestRatio' ? String(Number(allowed) / 1000) : show(allowed);
  const fix = {
    min: `request at least ${value}`,
    max: `set a limit of at most ${value}`,
    maxLimitRequestRatio: `set a request, and a limit of at most ${value} times it`,
  }[bound];
  const isComplete = resources.at('limits', resource).value !== undefined;
  return {
    at: stated ?? (container ? resources : pod.spec.get('containers')),
    message: `${subject} breaks the \`${bound}\` of ${value} that ${nameOf(limit)} sets for \`${resource}\``,
    notes: [
      `with the namespace's defaults, its request is ${show(requested)} and its limit is ${show(limited)}`,
      { text: `the bound applies to each ${container ? 'container' : 'pod'}`, at: limit.field.at(bound, resource) },
    ],
    help: container?.addedBy
      ? 'change the LimitRange, or size this container if the operator has a field for it'
      : `${fix}, or change the LimitRange`,
    unproven: !isComplete && isDisputed(resource, limits),
  };
}

function aboveDefault(
  { field, admitted }: PodContainer,
  limits: readonly Limit[],
  reported: readonly LimitViolation[],
): Finding[] {
  const own = parseResources(field.value.resources?.limits);
  return field
    .get('resources')
    .get('requests')
    .entries()
    .flatMap(([resource, at]) => {
      const [asked, given] = [parseQuantity(at.value), containerLimits(admitted).get(resource)];
      const source = limits.find((limit) => entryOf(limit.default, resource) !== undefined);
      if (own.has(resource) || !source || asked === undefined || given === undefined) return [];
      if (asked === given || (asked < given && !isExtendedResource(resource))) return [];
      if (reported.some((other) => other.container === admitted && other.resource === resource)) return [];
      return {
        at,
        message: `the \`${resource}\` request of ${at.value} does not go with the default limit of ${formatQuantity(given, resource)}`,
        notes: [{ text: `${nameOf(source)} gives that limit to a container that states none`, at: source.field }],
        help: `add the limit \`${resource}: ${at.value}\``,
        unproven: isDisputed(resource, limits),
      };
    });
}
