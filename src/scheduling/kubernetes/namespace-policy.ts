// What the API server's admission plugins do to a pod, and the LimitRanges that they read.
import type { Container, PodSpec, ResourceRequirements, Toleration } from '../../imports/types';
import type { LimitRangeItem, ResourceList, RuntimeClass } from '../model/builtin-kinds';
import type { Field } from '../model/field';
import type { Manifest } from '../model/manifest';
import { groupBy, memoize } from '../model/memoize';
import { UNIT } from '../model/quantity';
import { isExtendedResource, parseResources, type Resources } from '../model/resources';
import type { Scope } from '../scope';
import { inForce } from './in-force';
import { allContainers, containerLimits, containerRequests, containerTotal, withDefaultRequests } from './requests';

/** One item of a LimitRange, after it has defaulted itself. */
export interface Limit {
  /** The item as written. Its manifest is the LimitRange. */
  readonly field: Field<LimitRangeItem>;
  readonly type: string;
  readonly min: Resources;
  readonly max: Resources;
  readonly maxLimitRequestRatio: Resources;
  readonly default: ResourceList;
  readonly defaultRequest: ResourceList;
}

const limitsByNamespace = memoize((scope: Scope) => {
  const limits = inForce(scope, 'LimitRange').flatMap(({ root }) =>
    root.get('spec').get('limits').items().map(readLimit),
  );
  return groupBy(limits, ({ field }) => field.manifest.namespace);
});

export function limitRangesOf(scope: Scope, namespace: string): readonly Limit[] {
  return limitsByNamespace(scope).get(namespace) ?? [];
}

function readLimit(field: Field<LimitRangeItem>): Limit {
  const { type, min, max, maxLimitRequestRatio, default: limits, defaultRequest } = field.value;
  const isForContainers = type === 'Container';
  return {
    field,
    type,
    min: parseResources(min),
    max: parseResources(max),
    maxLimitRequestRatio: parseResources(maxLimitRequestRatio),
    default: isForContainers ? { ...max, ...limits } : {},
    defaultRequest: isForContainers ? { ...min, ...max, ...limits, ...defaultRequest } : {},
  };
}

/** Fills in what each container leaves out. It does not copy limits to requests: the API server has, Kueue has not. */
export function withLimitRangeDefaults(pod: PodSpec, limits: readonly Limit[]): PodSpec {
  if (limits.length === 0) return pod;
  const fill = (container: Container): Container => ({
    ...container,
    resources: limits.reduce<ResourceRequirements>(
      (own, limit) => ({
        ...own,
        limits: { ...limit.default, ...own.limits },
        requests: { ...limit.defaultRequest, ...own.requests },
      }),
      container.resources ?? {},
    ),
  });
  return { ...pod, containers: pod.containers.map(fill), initContainers: pod.initContainers?.map(fill) };
}

export function runtimeClassOf({ runtimeClassName }: PodSpec, scope: Scope): Manifest<RuntimeClass> | undefined {
  return runtimeClassName ? scope.find('RuntimeClass', runtimeClassName) : undefined;
}

/** Gives the pod the overhead of its RuntimeClass, if that is in view and the pod states none. */
export function withOverhead(pod: PodSpec, scope: Scope): PodSpec {
  const overhead = runtimeClassOf(pod, scope)?.body.overhead?.podFixed;
  return overhead === undefined || Object.keys(pod.overhead ?? {}).length > 0 ? pod : { ...pod, overhead };
}

/** The pod as the API server stores it. Containers keep their places. Read requests with `containerRequests`. */
export function admittedPod(pod: PodSpec, namespace: string, scope: Scope): PodSpec {
  const limits = limitRangesOf(scope, namespace);
  const sized = withOverhead(
    limits.length === 0 ? pod : withLimitRangeDefaults(withDefaultRequests(pod), limits),
    scope,
  );
  const scheduling = runtimeClassOf(pod, scope)?.body.scheduling;
  const forDevices = scope.target.extendedResourceToleration ? deviceTolerations(sized) : [];
  if (scheduling === undefined && forDevices.length === 0) return sized;
  return {
    ...sized,
    nodeSelector: { ...scheduling?.nodeSelector, ...pod.nodeSelector },
    tolerations: [...(pod.tolerations ?? []), ...(scheduling?.tolerations ?? []), ...forDevices],
  };
}

function deviceTolerations(pod: PodSpec): Toleration[] {
  const requested = new Set(allContainers(pod).flatMap((container) => [...containerRequests(container).keys()]));
  return [...requested].filter(isExtendedResource).map((key) => ({ key, operator: 'Exists', effect: 'NoSchedule' }));
}

/** A bound of a LimitRange that a container, or a whole pod, breaks. */
export interface LimitViolation {
  readonly limit: Limit;
  readonly bound: Bound;
  readonly resource: string;
  /** The bound's value. */
  readonly allowed: bigint;
  /** Absent for a bound on the pod's totals. */
  readonly container?: Container;
  readonly requested: bigint | undefined;
  readonly limited: bigint | undefined;
}

type Bound = 'min' | 'max' | 'maxLimitRequestRatio';

const BREAKS: Readonly<Record<Bound, (allowed: bigint, requested?: bigint, limited?: bigint) => boolean>> = {
  min: (min, requested, limited = min) => requested === undefined || requested < min || limited < min,
  max: (max, requested = max, limited) => limited === undefined || limited > max || requested > max,
  maxLimitRequestRatio: (ratio, requested, limited) => !requested || !limited || limited * UNIT > requested * ratio,
};

/** The bounds that the API server finds broken by a pod that already has its defaults. */
export function limitRangeViolations(pod: PodSpec, limits: readonly Limit[]): LimitViolation[] {
  return limits.flatMap((limit) => {
    if (limit.type === 'Pod') {
      const requests = new Map([...containerTotal(pod, containerRequests), ...parseResources(pod.resources?.requests)]);
      const ceilings = new Map([...containerTotal(pod, containerLimits), ...parseResources(pod.resources?.limits)]);
      return brokenBounds(limit, requests, ceilings);
    }
    if (limit.type !== 'Container') return [];
    return allContainers(pod).flatMap((container) =>
      brokenBounds(limit, containerRequests(container), containerLimits(container), container),
    );
  });
}

function brokenBounds(limit: Limit, requests: Resources, limits: Resources, container?: Container): LimitViolation[] {
  return (['min', 'max', 'maxLimitRequestRatio'] as const).flatMap((bound) =>
    [...limit[bound]].flatMap(([resource, allowed]) => {
      const [requested, limited] = [requests.get(resource), limits.get(resource)];
      const isBroken = BREAKS[bound](allowed, requested, limited);
      return isBroken ? [{ limit, bound, resource, allowed, container, requested, limited }] : [];
    }),
  );
}
