import { QUEUED, rayCluster, rayJob, rayService } from '../../../../src/scheduling/rules/examples';
import { AUTOSCALING, describeRule, env } from './support';

const scaling = (group: Record<string, unknown>, metadata = {}) =>
  rayCluster({ metadata, cluster: AUTOSCALING, workers: { group } });
const ELASTIC = { ...QUEUED, annotations: { 'kueue.x-k8s.io/elastic-job': 'true' } };
const LIVE = { replicas: 3, minReplicas: 1, maxReplicas: 8, numOfHosts: 1, scaleStrategy: { workersToDelete: ['a'] } };
const exported = (applied?: object, live = LIVE) =>
  scaling(live, {
    uid: '1',
    annotations: applied && { 'kubectl.kubernetes.io/last-applied-configuration': JSON.stringify(applied) },
  });

describeRule(
  'clamped-replicas',
  'warning',
  [
    ['too few', scaling({ replicas: 1, minReplicas: 2 }), 'replicas'],
    ['a written 0', scaling({ replicas: 0, minReplicas: 2 }), 'replicas'],
  ],
  [
    ['no replicas', scaling({ replicas: undefined, minReplicas: 2 })],
    ["the API server's 0", exported(undefined, { ...LIVE, replicas: 0 })],
  ],
);

describeRule(
  'contested-replicas',
  'warning',
  [
    ['the export of a file with replicas', exported(scaling({ replicas: 1 })), 'replicas'],
    ['more than a queue needs', scaling({ replicas: 2, minReplicas: 1 }, ELASTIC), 'replicas'],
  ],
  [
    ['the export of a file without', exported(scaling({ replicas: undefined }))],
    ['an export with no record', exported()],
    ['a group of fixed size', scaling({ replicas: 2, minReplicas: 2, maxReplicas: 2 })],
    ['what a queue needs', scaling({ replicas: 1, minReplicas: 1 }, ELASTIC)],
    ['a RayJob', rayJob({ cluster: AUTOSCALING })],
    ['no autoscaler', rayCluster()],
  ],
);

describeRule(
  'committed-workers-to-delete',
  'warning',
  [['the export of a file with it', exported(scaling(LIVE)), 'workersToDelete']],
  [
    ["the autoscaler's list", exported(scaling({}))],
    ['an empty list', scaling({ scaleStrategy: { workersToDelete: [] } })],
  ],
);

const head = (group: Record<string, unknown>) => rayCluster({ metadata: { namespace: 'ml' }, head: { group } });
describeRule(
  'ignored-cluster-field',
  'warning',
  [
    ['a label', rayCluster({ workers: { metadata: { labels: { 'ray.io/group': 'other' } } } }), 'group"]'],
    ['ingress options', head({ ingressOptions: { path: '/' } }), 'ingressOptions'],
    ['a selector', head({ headService: { spec: { selector: { a: 'b' } } } }), 'selector'],
    ['a namespace', head({ headService: { metadata: { namespace: 'other' } } }), 'namespace'],
  ],
  [['a label that agrees', rayCluster({ workers: { metadata: { labels: { 'ray.io/group': 'workers' } } } })]],
);

const metadata = { annotations: { 'ray.io/ft-enabled': 'true', 'ray.io/external-storage-namespace': 'a' } };
const older = { metadata, head: env('RAY_REDIS_ADDRESS') };
describeRule(
  'missing-redis-address',
  'warning',
  [['the annotation alone', rayCluster({ metadata }), 'ft-enabled"]']],
  [['the variable', rayCluster(older)]],
);
describeRule(
  'shared-gcs-state',
  'warning',
  [['the annotation', rayService(older), 'namespace"]']],
  [
    ['a RayCluster', rayCluster(older)],
    ['no upgrades', rayService({ ...older, spec: { upgradeStrategy: { type: 'None' } } })],
  ],
);

const account = { pod: { serviceAccountName: 'a'.repeat(51) } };
describeRule(
  'altered-service-account',
  'warning',
  [['51 characters', rayCluster({ cluster: AUTOSCALING, head: account }), 'serviceAccountName']],
  [['no autoscaler', rayCluster({ head: account })]],
);
