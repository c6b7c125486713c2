import { type Analysis, analyze, attempt } from '../analysis';
import { reportOn } from '../check';
import { clusterOf } from '../kubernetes/scheduler/cluster';
import type { ActiveQueue, Flavor } from '../kueue/cluster-queue';
import { routeThrough } from '../kueue/route';
import type { Manifest } from '../model/manifest';
import type { Report } from '../model/report';
import { formatResources } from '../model/resources';
import type { Workload } from '../model/workload';
import type { CheckOptions } from '../options';
import { rayPlansOf } from '../ray/plan';
import { WORKLOAD_KINDS, workloadsOf } from '../readers';
import type { Scope } from '../scope';
import { autoscalerPlan } from './autoscaler';
import type { Plan, PoolUse, QueuePlan, ResourceUse, WorkloadPlan } from './model';
import { podSetPlans } from './replicas';
import { Sharing } from './sharing';
import { flavorUse, poolSize, poolUses } from './use';

const NO_USE: ResourceUse = { requests: {}, lowerBound: true };

/**
 * Checks the objects as `check` does, then works out how far each group can grow, what the workloads take of each pool
 * and queue together, and what Ray's autoscaler would launch. It throws on bad options, and never on content.
 */
export function plan(objects: readonly unknown[], options: CheckOptions = {}): Plan {
  const analysis = analyze(objects, options);
  return planOn(analysis, reportOn(analysis));
}

/** @param isPartial Whether some of the input could not be read. */
export function planOn({ scope, failures }: Analysis, report: Report, isPartial = false): Plan {
  const known = failures.length;
  return (
    attempt('the plan', failures, () => drawUp(scope, report, isPartial || known > 0)) ?? {
      ...report,
      workloads: report.workloads.map((fit) => ({ ...fit, podSets: [], sharing: 'unknown' })),
      unchecked: [...report.unchecked, ...failures.slice(known)],
      queues: [],
      pools: [],
    }
  );
}

function drawUp(scope: Scope, report: Report, isPartial: boolean): Plan {
  const subjects = subjectsOf(scope);
  const rayPlans = new Map(rayPlansOf(scope).map((ray) => [ray.manifest, ray]));
  const indexes = new Map<Workload, number>();
  const sharing = new Sharing(scope);
  if (isPartial) sharing.doubtAll();

  const workloads = report.workloads.map((fit, index): WorkloadPlan => {
    const workload = subjects[index];
    if (workload === undefined) {
      if (fit.verdict !== 'never') sharing.doubtAll();
      return { ...fit, podSets: [], sharing: fit.verdict === 'never' ? 'never' : 'unknown' };
    }
    indexes.set(workload, index);
    const podSets = podSetPlans(fit.podSets, workload, scope);
    const share = sharing.admit(workload);
    const ray = rayPlans.get(workload.manifest);
    return {
      ...fit,
      podSets,
      ...(share.sharing === 'never' && isPartial ? { sharing: 'unknown' } : share),
      ...(ray && ray.demands.length > 0 && { autoscaler: autoscalerPlan(ray, podSets, isPartial) }),
    };
  });
  return { ...report, workloads, ...usesOf(sharing, indexes, scope) };
}

/** The workload behind each of a report's verdicts, or undefined for one that was refused before it had pods. */
function subjectsOf(scope: Scope): (Workload | undefined)[] {
  const subjects = new Map<Manifest, Workload | undefined>([
    ...scope.refused(...WORKLOAD_KINDS).map((manifest) => [manifest, undefined] as const),
    ...workloadsOf(scope).map((workload) => [workload.manifest, workload] as const),
  ]);
  return scope.inspections
    .filter(({ manifest }) => subjects.has(manifest))
    .map(({ manifest }) => subjects.get(manifest));
}

/** Reads every pool and flavor at the created size, and again once the groups have grown. */
function usesOf(
  sharing: Sharing,
  indexes: ReadonlyMap<Workload, number>,
  scope: Scope,
): Pick<Plan, 'queues' | 'pools'> {
  const groups = clusterOf(scope)?.groups ?? [];
  const queues = [...new Set(scope.all('LocalQueue').flatMap((local) => routeThrough(local, scope).queue ?? []))];
  const read = (): { pools: PoolUse[]; flavors: Map<Flavor, ResourceUse> } => ({
    pools: groups.map(poolUses(sharing, indexes, scope)),
    flavors: new Map(queues.flatMap(flavorsOf).map((flavor) => [flavor, flavorUse(flavor, sharing)])),
  });
  const minimum = read();
  sharing.grow();
  const maximum = read();

  const queuePlan = (queue: ActiveQueue): QueuePlan => ({
    name: queue.manifest.name,
    flavors: flavorsOf(queue).map((flavor) => ({
      name: flavor.name,
      capacity: queue.quotaDoubt ? {} : ceilingsOf(flavor),
      minimum: minimum.flavors.get(flavor) ?? NO_USE,
      maximum: maximum.flavors.get(flavor) ?? NO_USE,
    })),
  });
  return {
    queues: queues.map(queuePlan),
    pools: groups.map((group, index) => ({
      ...poolSize(group, scope),
      minimum: minimum.pools[index] ?? NO_USE,
      maximum: maximum.pools[index] ?? NO_USE,
    })),
  };
}

function flavorsOf({ groups }: ActiveQueue): Flavor[] {
  return groups.flatMap(({ flavors }) => flavors);
}

function ceilingsOf({ quotas }: Flavor): Record<string, string> {
  return formatResources(new Map([...quotas].map(([name, { ceiling }]) => [name, ceiling])));
}
