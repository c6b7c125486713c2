import { INCREMENTAL_UPGRADE } from '../../kuberay/features';
import type { Workload } from '../../model/workload';
import type { Scope } from '../../scope';
import { type Contention, nodeContention, quotaContentions } from './contention';
import { type Demand, demandsOf } from './demands';

/** A proof that the cluster which a RayService's upgrade starts cannot run beside the pods of the old one. */
export function upgradeContention(running: readonly Demand[], service: Workload, scope: Scope): Contention | undefined {
  const strategy = service.manifest.is('RayService') ? service.manifest.body.spec?.upgradeStrategy : undefined;
  const percent =
    strategy?.type === INCREMENTAL_UPGRADE ? (strategy.clusterUpgradeOptions?.maxSurgePercent ?? 100) : 100;
  const surge = demandsOf(service, scope).map((demand) => ({
    ...demand,
    count: Math.ceil((demand.count * percent) / 100),
  }));
  const both = [...running, ...surge];
  return nodeContention(both, scope) ?? quotaContentions(both, scope)[0];
}
