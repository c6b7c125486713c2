// The files in `v1` stand for those that users keep. They may never be edited after a release, and neither may what is
// expected of them here: if a test fails, the change breaks users. A new key gets a new file.
import { join } from 'node:path';
import { loadAll } from 'js-yaml';
import { loadSettings } from '../../src/cli/settings';
import { rayfit } from '../support/cli';
import { validateAgainstCrd } from '../support/crd-validator';

const cwd = join(__dirname, 'v1');

async function synth(file: string): Promise<Map<string, any>> {
  const { code, stdout } = await rayfit(`synth ${file}`, { cwd });
  expect(code).toBe(0);
  const objects: any[] = loadAll(stdout);
  const keyOf = ({ kind, metadata }: any) => `${kind} ${[metadata.namespace, metadata.name].filter(Boolean).join('/')}`;
  return new Map(objects.map((object) => [keyOf(object), object]));
}

describe('a rayfit.yaml with every key', () => {
  let objects: Map<string, any>;
  beforeAll(async () => {
    objects = await synth('rayfit.yaml');
  });

  test('gives the same objects, and each passes its CRD', () => {
    expect([...objects.keys()].sort()).toEqual([
      'ClusterQueue ml-research',
      'Deployment lab/lab-mlflow',
      'Deployment lab/lab-redis',
      'Ingress lab/lab-dashboard',
      'LocalQueue ml/research',
      'LocalQueue vision/research',
      'NetworkPolicy lab/lab',
      'NodePool mi300',
      'PersistentVolumeClaim lab/lab-checkpoints',
      'PersistentVolumeClaim lab/lab-mlflow',
      'PersistentVolumeClaim lab/lab-redis',
      'PodMonitor lab/lab-head',
      'PodMonitor lab/lab-workers',
      'RayCluster lab/lab',
      'RayCluster ml/minimal',
      'RayCronJob ml/retrain',
      'RayJob lab/report',
      'RayJob ml/train',
      'RayService ml/chat',
      'ResourceFlavor a100',
      'ResourceFlavor general',
      'ResourceQuota lab/lab',
      'Service lab/lab-mlflow',
      'Service lab/lab-redis',
      'ServiceAccount lab/lab-ray',
      'Topology a100',
      'WorkloadPriorityClass deadline',
    ]);
    expect([...objects.values()].flatMap(validateAgainstCrd)).toEqual([]);
  });

  const CLUSTER = 'RayCluster lab/lab';
  const GPU_LIMITS = { cpu: '40', memory: '240Gi', 'nvidia.com/gpu': '4', 'example.com/nic': '1' };

  test.each<[string, string, unknown]>([
    ['NodePool mi300', 'limits', { nodes: '2' }],
    [
      'ResourceFlavor general',
      'nodeLabels',
      { 'cloud.google.com/gke-nodepool': 'cpu', 'cloud.google.com/gke-spot': 'true' },
    ],
    ['ClusterQueue ml-research', 'cohortName', 'shared'],
    [
      'ClusterQueue ml-research',
      'resourceGroups.0.flavors.1.resources',
      expect.arrayContaining([{ name: 'nvidia.com/gpu', nominalQuota: '32', borrowingLimit: '8', lendingLimit: '8' }]),
    ],
    [
      'Deployment lab/lab-redis',
      'selector.matchLabels',
      { 'app.kubernetes.io/name': 'redis', 'app.kubernetes.io/instance': 'lab-redis' },
    ],
    [CLUSTER, 'authOptions', { mode: 'token', secretName: 'lab-token' }],
    [CLUSTER, 'gcsFaultToleranceOptions.redisAddress', 'lab-redis:6379'],
    [CLUSTER, 'autoscalerOptions.idleTimeoutSeconds', 300],
    [CLUSTER, 'headServiceAnnotations', { 'example.com/owner': 'research' }],
    [CLUSTER, 'workerGroupSpecs.0.groupName', 'cpu'],
    [CLUSTER, 'workerGroupSpecs.0.template.spec.terminationGracePeriodSeconds', 120],
    [CLUSTER, 'workerGroupSpecs.1.labels', { 'ray.io/accelerator-type': 'A100', 'taint.rayfit/gpu': 'true' }],
    [CLUSTER, 'workerGroupSpecs.1.template.spec.containers.0.image', 'rayproject/ray:2.56.0-py312-gpu'],
    [CLUSTER, 'workerGroupSpecs.1.template.spec.containers.0.resources.limits', GPU_LIMITS],
    ['RayJob lab/report', 'clusterSelector', { 'ray.io/cluster': 'lab' }],
    ['RayJob ml/train', 'entrypoint', `bash -c "python train.py --name 'first try'"`],
    ['RayJob ml/train', 'rayClusterSpec.workerGroupSpecs.0.numOfHosts', 2],
    ['RayService ml/chat', 'serveConfigV2', expect.stringContaining('import_path: chat:app')],
    ['RayService ml/chat', 'rayClusterConfig.workerGroupSpecs.0.replicas', 4],
    ['RayCronJob ml/retrain', 'schedule', '0 2 * * *'],
  ])('%s has its %s', (object, path, value) => {
    expect(objects.get(object).spec).toHaveProperty(path, value);
  });
});

test('a rayfit.yaml of one workload keeps the defaults of its format', async () => {
  const objects = await synth('one-workload.rayfit.yaml');
  expect([...objects.keys()]).toEqual(['RayCluster demo']);
  const container = { image: 'rayproject/ray:2.56.0', resources: { limits: { cpu: '2', memory: '4Gi' } } };
  expect(objects.get('RayCluster demo').spec).toMatchObject({
    rayVersion: '2.56.0',
    authOptions: { mode: 'token' },
    workerGroupSpecs: [{ groupName: 'worker', replicas: 1, template: { spec: { containers: [container] } } }],
  });
});

test('a settings file opens whole, and its rule runs', async () => {
  expect(loadSettings({ settings: 'settings.yaml' }, { cwd } as never)).toMatchObject({
    kuberayVersion: '1.6',
    featureGates: { RayCronJob: true },
    extendedResourceToleration: true,
    partialInventory: true,
    rules: { 'duplicate-object': 'error', 'unknown-field': 'warning', 'memory-heavy-worker': 'off' },
    suppressions: [
      { rule: 'oversized-worker', kind: 'RayCluster', name: 'embed', namespace: 'ml', reason: 'the nodes are large' },
    ],
  });
  const { stdout } = await rayfit('check documents.yaml --settings settings.yaml --format json', { cwd });
  expect(JSON.parse(stdout).diagnostics).toContainEqual(
    expect.objectContaining({ rule: 'acme.no-owner', message: '2 pod sets have no owner' }),
  );
});

test('rayfit/v1 pools and demands open whole', async () => {
  const { code, stdout } = await rayfit('plan documents.yaml --format json', { cwd });
  expect(code).toBe(0);
  expect(JSON.parse(stdout).workloads).toMatchObject([
    {
      object: { kind: 'RayCluster', name: 'embed', namespace: 'ml' },
      verdict: 'fits',
      podSets: [
        { name: 'head', pools: ['cpu'], mostThatFit: 12 },
        { name: 'gpu', pools: ['a100'], mostThatFit: 6 },
      ],
      autoscaler: {
        launches: [{ podSet: 'gpu', replicas: 1 }],
        demands: [
          { name: 'parse', count: 2, podSets: ['head'] },
          { name: 'encoder', count: 6, podSets: ['gpu'] },
          { name: 'shuffle', count: 1, podSets: ['gpu', 'head'] },
        ],
      },
    },
  ]);
});
