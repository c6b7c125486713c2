import { jobSpecOf, rayClustersOf, submissionModeOf } from '../../kuberay/cluster';
import { generatedServicesOf } from '../../kuberay/services';
import { onceResumed } from '../../kubernetes/placement';
import { quotasOf } from '../../kubernetes/resource-quota';
import { isOnAnotherCluster } from '../../kubernetes/whereabouts';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { groupOf } from '../../model/kinds';
import { groupBy, memoize } from '../../model/memoize';
import { UNIT, wholeUnits } from '../../model/quantity';
import type { Workload } from '../../model/workload';
import { workloadsOf } from '../../readers';
import type { Scope } from '../../scope';
import { object, rayCluster } from '../examples';
import { defineRule } from '../rule';

/** One object or node port that a quota counts under `key`, and the field that asks for it. */
interface Counted {
  readonly key: string;
  readonly at: Field;
}

function objects(serviceType: string): object[] {
  return [
    object('v1', 'ResourceQuota', 'team', { spec: { hard: { 'services.loadbalancers': '0' } } }),
    rayCluster({ head: { group: { serviceType } } }),
  ];
}

export const objectQuotaExceeded = defineRule({
  id: 'object-quota-exceeded',
  severity: 'error',
  stage: 'placement',
  summary: 'A workload needs more objects of some kind than a ResourceQuota of its namespace allows.',
  explanation: `The API server refuses the object that goes over, with \`exceeded quota\`. A quota can count a kind, as
in \`count/rayclusters.ray.io\`, and Services, load balancers and node ports. KubeRay makes a Service for each head, with
a node port for each of its ports if its type is \`NodePort\`, and a Job for a RayJob's submitter. It starts no pod until
it has the head's Service.`,
  example: () => ({ bad: objects('LoadBalancer'), good: objects('ClusterIP') }),
  check: (scope) =>
    workloadsOf(scope).flatMap((workload) =>
      excesses(workload, scope).map((found) => onceResumed(found, workload, scope)),
    ),
});

function excesses(workload: Workload, scope: Scope): Finding[] {
  // A quota with a scope counts only pods and claims.
  const quotas = quotasOf(scope, workload.manifest.namespace).filter(
    ({ manifest: { body } }) => !body.spec?.scopes?.length && !body.spec?.scopeSelector?.matchExpressions?.length,
  );
  if (quotas.length === 0) return [];
  const needs = [...groupBy(countedFor(workload, scope), ({ key }) => key)];
  const findings = quotas.flatMap(({ manifest, hard }) =>
    needs.flatMap(([key, all]): Finding[] => {
      const allowed = hard.get(key);
      if (allowed === undefined || BigInt(all.length) * UNIT <= allowed) return [];
      return [
        {
          at: all[0].at,
          message: `it needs at least ${all.length} of \`${key}\`, and ResourceQuota \`${manifest.name}\` allows ${wholeUnits(allowed)}`,
          notes: [{ text: 'the quota counts objects', at: manifest.root.at('spec', 'hard', key) }],
          help: key.startsWith('services.') ? 'use a `ClusterIP` Service, or raise the quota' : 'raise the quota',
        },
      ];
    }),
  );
  return findings.slice(0, 1);
}

const clusterByManifest = memoize((scope: Scope) => new Map(rayClustersOf(scope).map((view) => [view.manifest, view])));

/** The workload itself and what KubeRay surely makes for it, but not its pods. */
function* countedFor(workload: Workload, scope: Scope): Iterable<Counted> {
  const { manifest } = workload;
  const { kind, apiVersion, nameField } = manifest;
  if (kind !== 'Pod') yield { key: `count/${kind.toLowerCase()}s.${groupOf(apiVersion)}`, at: nameField };
  if (isOnAnotherCluster(workload)) return;
  const job = jobSpecOf(manifest);
  if (job && submissionModeOf(job) === 'K8sJobMode') yield { key: 'count/jobs.batch', at: job.get('submissionMode') };

  const cluster = clusterByManifest(scope).get(manifest);
  if (cluster === undefined) return;
  if (kind !== 'RayCluster') yield { key: 'count/rayclusters.ray.io', at: cluster.spec };
  for (const { type, ports } of generatedServicesOf(cluster, scope.target).filter((each) => each.ports.length > 0)) {
    yield* ['services', 'count/services'].map((key) => ({ key, at: nameField }));
    if (type.value === 'LoadBalancer') yield { key: 'services.loadbalancers', at: type };
    if (type.value === 'NodePort') yield* ports.map(() => ({ key: 'services.nodeports', at: type }));
  }
}
