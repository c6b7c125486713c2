import { declaredClusterOf, jobSpecOf, RAY_KINDS, type RayClusterView, selectsCluster } from '../../kuberay/cluster';
import type { DemandsDocument } from '../../model/demands';
import { entryOf } from '../../model/labels';
import type { Manifest } from '../../model/manifest';
import { groupBy, memoize } from '../../model/memoize';
import type { Scope } from '../../scope';
import { rayNodeOf } from '../node';
import { startsOfCluster } from '../start';
import { type RayTaints, taintsOfLabels } from '../taints';
import { declaredWork } from './declared';
import type { Demand } from './demand';
import { entrypointDemands, serveDemands } from './implicit';

/** The Ray objects that a Demands document names: one, if all is well. */
export function workloadsNamedBy({ body, namespace }: Manifest<DemandsDocument>, scope: Scope): Manifest[] {
  const { kind, name } = body.spec.workload;
  return RAY_KINDS.filter((each) => (kind ?? each) === each).flatMap((each) => scope.find(each, name, namespace) ?? []);
}

/** The cluster that the object's code runs on: its own, or the one that it selects if that is in view. */
export function clusterRunning(manifest: Manifest, scope: Scope): RayClusterView | undefined {
  const job = jobSpecOf(manifest);
  if (!selectsCluster(job)) return declaredClusterOf(manifest);
  const selected = scope.find(
    'RayCluster',
    entryOf(job?.value.clusterSelector, 'ray.io/cluster') ?? '',
    manifest.namespace,
  );
  return selected && declaredClusterOf(selected);
}

export function clusterNamedBy(document: Manifest<DemandsDocument>, scope: Scope): RayClusterView | undefined {
  const [workload, other] = workloadsNamedBy(document, scope);
  return workload && !other ? clusterRunning(workload, scope) : undefined;
}

/** The Ray taints of each group, whether a field or an option of `ray start` sets them. */
export function taintsOf(cluster: RayClusterView, { target }: Scope): RayTaints[] {
  return startsOfCluster(cluster, target).map((start) => taintsOfLabels(rayNodeOf(start).labels));
}

const demandsByCluster = memoize((scope: Scope) => {
  const implicit = scope.all(...RAY_KINDS).flatMap((manifest) => {
    const cluster = clusterRunning(manifest, scope);
    if (!cluster) return [];
    const job = jobSpecOf(manifest);
    const demands = job ? entrypointDemands(job) : cluster.service ? serveDemands(cluster.service) : [];
    return demands.map((demand) => ({ cluster, demand }));
  });
  const declared = scope.all('Demands').flatMap((document) => {
    const cluster = clusterNamedBy(document, scope);
    if (!cluster) return [];
    return declaredWork(document.body.spec, taintsOf(cluster, scope)).map(({ path, ...work }) => {
      const demand: Demand = { ...work, source: 'declared', at: document.root.at('spec', ...path) };
      return { cluster, demand };
    });
  });
  return groupBy([...implicit, ...declared], ({ cluster }) => cluster);
});

/** All that is known to be asked of a cluster. */
export function demandsOn(cluster: RayClusterView, scope: Scope): Demand[] {
  return (
    demandsByCluster(scope)
      .get(cluster)
      ?.map(({ demand }) => demand) ?? []
  );
}
