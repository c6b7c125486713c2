import {
  kueueObject,
  object,
  podTemplate,
  QUEUED,
  rayCluster,
  rayJob,
  type RayParts,
  rayService,
} from '../../../src/scheduling/rules/examples';

export type Update = readonly [name: string, old: object, next: object];

const IMAGE = { container: { image: 'rayproject/ray:2.56.0-py312' } };
const TOLERATION = { pod: { tolerations: [{ key: 'spot', operator: 'Exists' }] } };
const NO_START_PARAMS = { head: { group: { rayStartParams: undefined } } };
const RECREATE = { upgradeStrategy: { type: 'Recreate' } };
const ELASTIC = { ...QUEUED, annotations: { 'kueue.x-k8s.io/elastic-job': 'true' } };
const GATED = { pod: { schedulingGates: [{ name: 'kueue.x-k8s.io/elastic-job' }] } };
const sized = (replicas: number) => ({ group: { replicas } });
const named = (groupName: string) => ({ group: { groupName } });
const labelled = (labels: object) => ({ labels: { ...QUEUED.labels, ...labels } });

/** `base` is in both versions. */
function updatesOf(kind: string, make: (parts: RayParts) => object, base: RayParts = {}) {
  return (name: string, next: RayParts, old: RayParts = {}): Update => [
    `${kind}: ${name}`,
    make({ ...base, ...old }),
    make({ ...base, ...next }),
  ];
}

const cluster = updatesOf('RayCluster', rayCluster);
const recreated = updatesOf('RayCluster with Recreate', rayCluster, { spec: RECREATE });
const queued = updatesOf('queued RayCluster', rayCluster, { metadata: QUEUED });
const elastic = updatesOf('elastic RayCluster', rayCluster, { metadata: ELASTIC });
const job = updatesOf('RayJob', rayJob, { spec: { submissionMode: 'InteractiveMode', entrypoint: undefined } });
const pendingJob = updatesOf('RayJob that has not started', rayJob, {
  workers: { pod: { nodeSelector: { pool: 'none' } } },
});
const queuedJob = updatesOf('queued RayJob', rayJob, { metadata: QUEUED });
const service = updatesOf('RayService', rayService);
const queuedService = updatesOf('queued RayService', rayService, { metadata: QUEUED });
const autoscaled = { enableInTreeAutoscaling: true };

/** Updates whose whole effect shows in the pods, clusters and Workloads. */
export const RAY_UPDATES: readonly Update[] = [
  cluster('more replicas', { workers: sized(2) }),
  cluster('fewer replicas', {}, { workers: sized(2) }),
  cluster('a new group', { workers: [{}, named('more')] }),
  cluster('a new image', { workers: IMAGE }),
  cluster('a removed group', {}, { workers: [{}, named('more')] }),
  cluster('a renamed group', { workers: named('renamed') }),
  cluster('suspended', { spec: { suspend: true } }),
  cluster('resumed', { spec: { suspend: false } }, { spec: { suspend: true } }),
  cluster('`suspend` removed', {}, { spec: { suspend: true } }),
  cluster('another Service type', { head: { group: { serviceType: 'NodePort' } } }),
  cluster('fewer replicas with autoscaling', { spec: autoscaled }, { spec: autoscaled, workers: sized(2) }),
  cluster('Recreate with a new image', { spec: RECREATE, workers: IMAGE }),
  cluster(
    'another manager',
    { spec: { managedBy: 'kueue.x-k8s.io/multikueue' } },
    { spec: { managedBy: 'ray.io/kuberay-operator' } },
  ),
  recreated('a new image', { workers: IMAGE }),
  recreated('more replicas', { workers: sized(2) }),
  recreated('a toleration', { workers: TOLERATION }),
  recreated('a new group', { workers: [{}, named('more')] }),
  recreated('a removed group', {}, { workers: [{}, named('more')] }),
  recreated('groups in another order', { workers: [named('more'), {}] }, { workers: [{}, named('more')] }),
  recreated('an explicit `suspend: false`', { spec: { ...RECREATE, suspend: false } }),
  recreated('4Gi as 4096Mi, and 1 as 1000m', { workers: { limits: { memory: '4096Mi', cpu: '1000m' } } }),
  recreated('4Gi in bytes', { workers: { limits: { memory: '4294967296' } } }),
  recreated('empty start parameters', {}, NO_START_PARAMS),
  recreated('a stated default', { workers: { group: { numOfHosts: 1 } } }),
  queued('more replicas', { workers: sized(2) }),
  queued('a new image', { workers: IMAGE }),
  queued('a toleration', { workers: TOLERATION }),
  queued('a new group', { workers: [{}, named('more')] }),
  queued('another queue', { metadata: labelled({ 'kueue.x-k8s.io/queue-name': 'other' }) }),
  queued('out of its queue', { metadata: {} }),
  queued('into a queue', {}, { metadata: {} }),
  queued('a priority class', { metadata: labelled({ 'kueue.x-k8s.io/priority-class': 'high' }) }),
  queued('a time limit', { metadata: labelled({ 'kueue.x-k8s.io/max-exec-time-seconds': '600' }) }),
  queued('made elastic', { metadata: ELASTIC }),
  elastic('more replicas, with no gate in the file', { workers: sized(2) }),
  elastic('more replicas', { workers: { ...GATED, ...sized(2) } }),
  elastic('a new image', { workers: { ...GATED, ...IMAGE } }),
  elastic('a new group', { workers: [GATED, { ...GATED, ...named('more') }] }),
  job('a new image', { workers: IMAGE }),
  job('more replicas', { workers: sized(2) }),
  pendingJob('suspended', { spec: { suspend: true } }),
  pendingJob('resumed by removing `suspend`', {}, { spec: { suspend: true } }),
  queuedJob('more replicas', { workers: sized(2) }),
  service('a new image', { workers: IMAGE }),
  service('more replicas', { workers: sized(2) }),
  service('empty start parameters', {}, NO_START_PARAMS),
  service('a toleration', { workers: TOLERATION }),
  service('an appended group', { workers: [{}, named('more')] }),
  service('a group put first', { workers: [named('more'), {}] }),
  service('a new image with no upgrades', { spec: { upgradeStrategy: { type: 'None' } }, workers: IMAGE }),
  queuedService('a new image', { workers: IMAGE }),
];

function specs(name: string, make: (spec: object) => object, old: object, next: object): Update {
  return [name, make(old), make({ ...old, ...next })];
}

const template = (parts = {}) => podTemplate({ metadata: { labels: { app: 'a', tier: 'b' } }, ...parts });
const jobTemplate = (parts = {}) =>
  podTemplate({ ...parts, pod: { restartPolicy: 'Never', ...('pod' in parts ? (parts.pod as object) : {}) } });
const kueue = (kind: string, name: string) => (spec: object) => kueueObject(kind, name, { ...spec });
const of =
  (apiVersion: string, kind: string, metadata = {}) =>
  (spec: object) =>
    object(apiVersion, kind, 'demo', { metadata, spec });
const batchJob = of('batch/v1', 'Job');
const jobSet = of('jobset.x-k8s.io/v1alpha2', 'JobSet');
const selected = { selector: { matchLabels: { app: 'a' } }, template: template() };
const replicated = (parts = {}, replicas = 1, completionMode: string | null = 'Indexed') => ({
  replicatedJobs: [{ name: 'a', replicas, template: { spec: { completionMode, template: jobTemplate(parts) } } }],
});
const group = (size: number, parts = {}) => ({ leaderWorkerTemplate: { size, workerTemplate: template(parts) } });
const lws = (metadata = {}) => of('leaderworkerset.x-k8s.io/v1', 'LeaderWorkerSet', metadata);
const SELECTOR = { pod: { nodeSelector: { disk: 'ssd' } } };
const BIGGER = { container: { resources: { limits: { cpu: '2' }, requests: { cpu: '2' } } } };

/** Updates that are only held to being refused or taken. Cluster-scoped objects have names of their own. */
export const OTHER_UPDATES: readonly Update[] = [
  specs('LocalQueue: another ClusterQueue', kueue('LocalQueue', 'moved'), { clusterQueue: 'a' }, { clusterQueue: 'b' }),
  specs('LocalQueue: held', kueue('LocalQueue', 'held'), { clusterQueue: 'a' }, { stopPolicy: 'Hold' }),
  specs('ClusterQueue: another strategy', kueue('ClusterQueue', 'fifo'), {}, { queueingStrategy: 'StrictFIFO' }),
  specs(
    'flavor: other labels',
    kueue('ResourceFlavor', 'plain'),
    { nodeLabels: { a: 'b' } },
    { nodeLabels: { a: 'c' } },
  ),
  specs('flavor: a topology', kueue('ResourceFlavor', 'gains'), { nodeLabels: { a: 'b' } }, { topologyName: 't' }),
  specs(
    'flavor with a topology: other labels',
    kueue('ResourceFlavor', 'fixed'),
    { nodeLabels: { a: 'b' }, topologyName: 't' },
    { nodeLabels: { a: 'c' } },
  ),
  specs(
    'Topology: other levels',
    kueue('Topology', 'racks'),
    { levels: [{ nodeLabel: 'a' }] },
    { levels: [{ nodeLabel: 'b' }] },
  ),
  specs(
    'AdmissionCheck: another controller',
    kueue('AdmissionCheck', 'check'),
    { controllerName: 'a.io/b' },
    { controllerName: 'a.io/c' },
  ),
  specs('Job: a new image', batchJob, { template: jobTemplate() }, { template: jobTemplate(IMAGE) }),
  specs('Job: more parallelism', batchJob, { template: jobTemplate() }, { parallelism: 2 }),
  specs('Job: a stated default', batchJob, { template: jobTemplate() }, { completionMode: 'NonIndexed' }),
  specs('Job: its default completions', batchJob, { template: jobTemplate() }, { completions: 1 }),
  specs('Job: more completions', batchJob, { template: jobTemplate(), completions: 1 }, { completions: 2 }),
  specs(
    'indexed Job: larger',
    batchJob,
    { template: jobTemplate(), completionMode: 'Indexed', completions: 1, parallelism: 1 },
    { completions: 2, parallelism: 2 },
  ),
  specs('Job: a selector', batchJob, { template: jobTemplate() }, { template: jobTemplate(SELECTOR) }),
  specs(
    'suspended Job: a selector',
    batchJob,
    { template: jobTemplate(), suspend: true },
    { template: jobTemplate(SELECTOR) },
  ),
  specs(
    'suspended Job: more CPU',
    batchJob,
    { template: jobTemplate(), suspend: true },
    { template: jobTemplate(BIGGER) },
  ),
  specs('Deployment: another selector', of('apps/v1', 'Deployment'), selected, {
    selector: { matchLabels: { tier: 'b' } },
  }),
  specs('Deployment: a new image', of('apps/v1', 'Deployment'), selected, { template: template(IMAGE) }),
  specs(
    'StatefulSet: another Service',
    of('apps/v1', 'StatefulSet'),
    { ...selected, serviceName: 'a' },
    { serviceName: 'b' },
  ),
  specs(
    'queued StatefulSet: larger',
    of('apps/v1', 'StatefulSet', QUEUED),
    { ...selected, replicas: 1 },
    { replicas: 2 },
  ),
  specs('queued StatefulSet: a new image', of('apps/v1', 'StatefulSet', QUEUED), selected, {
    template: template(IMAGE),
  }),
  specs('JobSet: more replicas', jobSet, replicated(), replicated({}, 2)),
  specs('JobSet with defaults left out: suspended', jobSet, replicated({}, 1, null), { suspend: true }),
  specs('JobSet: its default success policy', jobSet, replicated(), { successPolicy: { operator: 'All' } }),
  specs('JobSet: a selector', jobSet, replicated(), replicated(SELECTOR)),
  specs('suspended JobSet: a selector', jobSet, { ...replicated(), suspend: true }, replicated(SELECTOR)),
  specs('JobSet: a success policy', jobSet, replicated(), { successPolicy: { operator: 'Any' } }),
  specs('JobSet: a failure policy', jobSet, replicated(), { failurePolicy: { maxRestarts: 2 } }),
  specs('LeaderWorkerSet: larger groups', lws(), group(1), group(2)),
  specs('queued LeaderWorkerSet: larger groups', lws(QUEUED), group(1), group(2)),
  specs('queued LeaderWorkerSet: a new image', lws(QUEUED), group(1), group(1, IMAGE)),
  specs('queued LeaderWorkerSet: more CPU', lws(QUEUED), group(1), group(1, BIGGER)),
  specs('Pod: a new image', of('v1', 'Pod'), podTemplate().spec as object, podTemplate(IMAGE).spec as object),
  specs('Pod: a selector', of('v1', 'Pod'), podTemplate().spec as object, SELECTOR.pod),
];
