import type { PodAffinityTerm, PodSpec } from '../../imports/types';
import type { Ceiling } from '../model/admission';
import type { ResourceQuota } from '../model/builtin-kinds';
import { meets } from '../model/labels';
import type { Manifest } from '../model/manifest';
import { groupBy, memoize } from '../model/memoize';
import { UNIT } from '../model/quantity';
import { isExtendedResource, parseResources, type Resources } from '../model/resources';
import type { Scope } from '../scope';
import { inForce } from './in-force';
import { allContainers, containerRequests, podLimits, podRequests } from './requests';

export interface Quota {
  readonly manifest: Manifest<ResourceQuota>;
  readonly hard: Resources;
}

/** Identical pods, as the API server has admitted them. */
interface Pods {
  readonly pod: PodSpec;
  readonly count: number;
}

/** What some pods take of one entry of a quota. */
export interface QuotaUse<P extends Pods> {
  readonly quota: Quota;
  readonly key: string;
  readonly hard: bigint;
  readonly used: bigint;
  /** What one pod of each set takes, for the sets that take any. */
  readonly shares: ReadonlyMap<P, bigint>;
}

const quotasByNamespace = memoize((scope: Scope) => {
  const quotas = inForce(scope, 'ResourceQuota').map((manifest): Quota => ({
    manifest,
    hard: parseResources(manifest.body.spec?.hard),
  }));
  return groupBy(quotas, ({ manifest }) => manifest.namespace);
});

export function quotasOf(scope: Scope, namespace: string): readonly Quota[] {
  return quotasByNamespace(scope).get(namespace) ?? [];
}

/** Whether a pod is within all of a quota's scopes. */
export function quotaCovers({ manifest }: Quota, pod: PodSpec, scope: Scope): boolean {
  const { scopes = [], scopeSelector } = manifest.body.spec ?? {};
  const selectors = [
    ...scopes.map((scopeName) => ({ scopeName, operator: 'Exists' })),
    ...(scopeSelector?.matchExpressions ?? []),
  ];
  return selectors.every(({ scopeName, ...requirement }) => {
    if (scopeName === 'PriorityClass') return meets(priorityClassOf(pod, scope), { key: scopeName, ...requirement });
    if (scopeName === 'CrossNamespacePodAffinity') return affinityTermsOf(pod).some(crossesNamespaces);
    if (scopeName === 'Terminating') return pod.activeDeadlineSeconds !== undefined;
    if (scopeName === 'NotTerminating') return pod.activeDeadlineSeconds === undefined;
    return scopeName === (isBestEffort(pod) ? 'BestEffort' : 'NotBestEffort');
  });
}

function priorityClassOf(pod: PodSpec, scope: Scope): string | undefined {
  return pod.priorityClassName || scope.all('PriorityClass').find(({ body }) => body.globalDefault)?.name;
}

function affinityTermsOf({ affinity }: PodSpec): PodAffinityTerm[] {
  return [affinity?.podAffinity, affinity?.podAntiAffinity].flatMap((terms) => [
    ...(terms?.requiredDuringSchedulingIgnoredDuringExecution ?? []),
    ...(terms?.preferredDuringSchedulingIgnoredDuringExecution ?? []).map(({ podAffinityTerm }) => podAffinityTerm),
  ]);
}

function crossesNamespaces({ namespaces = [], namespaceSelector }: PodAffinityTerm): boolean {
  return namespaces.length > 0 || namespaceSelector !== undefined;
}

function isBestEffort(pod: PodSpec): boolean {
  return [pod, ...allContainers(pod)].every(({ resources }) =>
    [containerRequests({ resources }), parseResources(resources?.limits)].every(
      (amounts) => !amounts.get('cpu') && !amounts.get('memory'),
    ),
  );
}

/** What one pod counts for, under each name that a quota can use. */
function usageOf(pod: PodSpec): Resources {
  const usage = new Map([
    ['pods', UNIT],
    ['count/pods', UNIT],
  ]);
  for (const [name, amount] of podRequests(pod)) {
    if (!name.includes('/')) usage.set(name, amount);
    if (!name.includes('/') || isExtendedResource(name)) usage.set(`requests.${name}`, amount);
  }
  for (const [name, amount] of podLimits(pod)) {
    if (['cpu', 'memory', 'ephemeral-storage'].includes(name)) usage.set(`limits.${name}`, amount);
  }
  return usage;
}

/** Each entry of each of the namespace's quotas, with what the pods take of it. */
export function quotaUses<P extends Pods>(sets: readonly P[], namespace: string, scope: Scope): QuotaUse<P>[] {
  return quotasOf(scope, namespace).flatMap((quota) => {
    const usages = sets
      .filter(({ pod }) => quotaCovers(quota, pod, scope))
      .map((set) => ({ set, of: usageOf(set.pod) }));
    return [...quota.hard].map(([key, hard]) => {
      const shares = new Map(usages.filter(({ of }) => of.get(key)).map(({ set, of }) => [set, of.get(key) ?? 0n]));
      const used = [...shares].reduce((sum, [{ count }, share]) => sum + share * BigInt(count), 0n);
      return { quota, key, hard, used, shares };
    });
  });
}

/** The most pods of one set that the entry allows beside the others. */
export function quotaCeiling<P extends Pods>(use: QuotaUse<P>, set: P): Ceiling | undefined {
  const share = use.shares.get(set);
  if (share === undefined) return undefined;
  return {
    pods: Math.max(0, Number((use.hard - use.used + share * BigInt(set.count)) / share)),
    cause: `\`${use.key}\` in ResourceQuota \`${use.quota.manifest.name}\``,
  };
}
