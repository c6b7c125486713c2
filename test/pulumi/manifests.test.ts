import { Provider } from '@pulumi/kubernetes';
import * as pulumi from '@pulumi/pulumi';
import { App, JsonPatch } from 'cdk8s';
import { GpuWorkerGroup, LabeledQueue, RayJobChart, RayServiceChart, WorkerGroup } from '../../src';
import { fromOutput, Manifests } from '../../src/pulumi';
import { platform, rayCluster } from '../support/constructs';
import { addObject, deploy, type Registered, runProgram, secretOf, valueOf } from '../support/pulumi';

const CLUSTER = 'm:RayCluster/ml/demo';

function queuedCluster(gpus = 4) {
  const { app, chart, cpu, a100 } = platform();
  const queue = new LabeledQueue(chart, 'research', { namespace: 'ml', pools: [cpu, a100] });
  const env = { KEY: { valueFrom: { secretKeyRef: { name: 'key', key: 'key' } } } };
  const cluster = rayCluster(app, { namespace: 'ml', queue, head: { pool: cpu, env } });
  new GpuWorkerGroup(cluster, 'gpu', { pool: a100, gpus, cpu: 40, memory: '256Gi' });
  addObject(app, 'v1', 'Secret', { name: 'key', namespace: 'ml' }, { stringData: { key: 'hunter2' } });
  addObject(app, 'v1', 'Secret', { name: 'key', namespace: 'other' });
  addObject(app, 'v1', 'Namespace', { name: 'ml' });
  return { app, cluster };
}

const by = <T>(resources: Registered[], pick: (resource: Registered) => T) =>
  Object.fromEntries(resources.map((resource) => [resource.name, pick(resource)]));

afterEach(() => jest.restoreAllMocks());

describe('names and order', () => {
  test('each object comes after just those that it needs', async () => {
    expect(by(await deploy(queuedCluster().app), ({ needs }) => needs.toSorted())).toEqual({
      'm:Namespace/ml': [],
      'm:Secret/ml/key': ['m:Namespace/ml'],
      'm:Secret/other/key': [],
      'm:ResourceFlavor/cpu': [],
      'm:ResourceFlavor/a100': [],
      'm:ClusterQueue/research': ['m:ResourceFlavor/a100', 'm:ResourceFlavor/cpu'],
      'm:LocalQueue/ml/research': ['m:ClusterQueue/research', 'm:Namespace/ml'],
      [CLUSTER]: ['m:LocalQueue/ml/research', 'm:Namespace/ml', 'm:Secret/ml/key'],
    });
  });

  test("types are the provider's own, and an older API version is an alias", async () => {
    const resources = await deploy(queuedCluster().app);
    expect(by(resources, ({ type }) => type)).toMatchObject({
      'm:Namespace/ml': 'kubernetes:core/v1:Namespace',
      [CLUSTER]: 'kubernetes:ray.io/v1:RayCluster',
    });
    expect(by(resources, ({ options }) => options.aliases)['m:ClusterQueue/research']).toEqual([
      { type: 'kubernetes:kueue.x-k8s.io/v1beta1:ClusterQueue' },
    ]);
  });

  test('names do not shift when objects are added or reordered, or Outputs are', async () => {
    const namesFor = async (...ids: string[]) => {
      const app = new App();
      for (const id of ids) {
        const namespace = fromOutput(pulumi.output(id));
        addObject(app, 'v1', 'ConfigMap', { name: id });
        addObject(app, 'v1', 'Secret', { name: id, namespace });
      }
      return (await deploy(app)).map(({ name }) => name);
    };
    const names = await namesFor('a');
    expect(names.toSorted()).toEqual(['m:ConfigMap/a', 'm:Secret@Secret-*-a']);
    expect(await namesFor('b', 'a')).toEqual(expect.arrayContaining(names));
  });

  test('objects that only an Output tells apart are refused', async () => {
    const app = new App();
    for (const name of ['a', 'b']) addObject(app, 'v1', 'ConfigMap', { name: fromOutput(pulumi.output(name)) });
    await expect(deploy(app)).rejects.toThrow('would both be the resource `ConfigMap@ConfigMap--*`');
  });

  test('`generateName` is kept, and an object with no name is never auto-named', async () => {
    const app = new App();
    const object = addObject(app, 'v1', 'ConfigMap', { name: 'x', generateName: 'run-' });
    object.addJsonPatch(JsonPatch.remove('/metadata/name'));
    expect(by(await deploy(app), ({ inputs }) => inputs.metadata)).toEqual({
      'm:ConfigMap@ConfigMap--x': { generateName: 'run-' },
    });
    object.addJsonPatch(JsonPatch.remove('/metadata/generateName'));
    await expect(deploy(app)).rejects.toThrow(/name/);
  });

  test('`addDependency` counts, and wins over an inferred order', async () => {
    const app = new App();
    const namespace = addObject(app, 'v1', 'Namespace', { name: 'ml' });
    const settings = addObject(app, 'v1', 'ConfigMap', { name: 'a', namespace: 'ml' });
    namespace.chart.addDependency(settings.chart);
    expect(by(await deploy(app), ({ needs }) => needs)).toEqual({
      'm:Namespace/ml': ['m:ConfigMap/ml/a'],
      'm:ConfigMap/ml/a': [],
    });
    settings.addDependency(namespace);
    await expect(deploy(app)).rejects.toThrow('depend on each other');
  });

  test('two components can deploy one App, each with its provider and options', async () => {
    const { app } = queuedCluster();
    const resources = await runProgram(() =>
      ['east', 'west'].map((name) => {
        const provider = new Provider(`${name}-provider`, {});
        return new Manifests(name, { app }, { provider, dependsOn: provider, customTimeouts: { create: '1h' } });
      }),
    );
    expect(new Set(resources.map(({ name }) => name)).size).toBe(16);
    for (const { name, provider, needs, options } of resources) {
      expect(provider).toContain(`${name.slice(0, 4)}-provider`);
      expect(needs).toContain(`${name.slice(0, 4)}-provider`);
      expect(options.customTimeouts).toEqual({ create: '1h' });
    }
  });
});

describe('errors and warnings', () => {
  test('an error stops the program before anything is registered', async () => {
    const registered = jest.fn();
    const program = () => {
      pulumi.runtime.registerStackTransformation(registered);
      expect(() => new Manifests('m', { app: queuedCluster(8).app })).toThrow('error[');
    };
    await runProgram(program);
    expect(registered).not.toHaveBeenCalled();
  });

  test("the constructs' own validations run without a synth", async () => {
    const { app } = queuedCluster();
    app.node.addValidation({ validate: () => ['no owner'] });
    await expect(deploy(app)).rejects.toThrow('error: no owner');
  });

  test("warnings go to Pulumi's log, and so does a construct that came too late", async () => {
    const warn = jest.spyOn(pulumi.log, 'warn').mockResolvedValue();
    const app = new App();
    rayCluster(app, { tokenAuth: false, spec: { headGroupSpec: { serviceType: 'LoadBalancer' } } });
    await runProgram(() => [new Manifests('m', { app }), addObject(app, 'v1', 'ConfigMap', { name: 'late' })]);
    expect(warn.mock.calls.map(([text]) => text)).toEqual([
      expect.stringContaining('warning[exposed-dashboard]'),
      expect.stringContaining('`ConfigMap--late` is not deployed'),
    ]);
  });

  test.each([
    [{ waitForRedy: true }, 'waitForReady'],
    [{ app: rayCluster() }, 'give a cdk8s `App`'],
    [{ waitForReady: [rayCluster()] }, 'is in another App'],
  ])('bad arguments are explained (%#)', async (args, help) => {
    await expect(deploy(new App(), args as any)).rejects.toThrow(help);
  });
});

test("a Secret's data is secret", async () => {
  const secret = by(await deploy(queuedCluster().app), (each) => each)['m:Secret/ml/key']!;
  expect(secret.inputs.stringData).toEqual(secretOf({ key: 'hunter2' }));
  expect(secret.options.additionalSecretOutputs).toEqual(['data', 'stringData']);
});

test('children can be looked up, and addresses exported', async () => {
  const { app, cluster } = queuedCluster();
  await runProgram(async () => {
    const manifests = new Manifests('m', { app });
    expect(manifests.resourceOf(cluster)).toBe(manifests.getResource('RayCluster', 'demo'));
    expect((await valueOf(manifests.getResource('Secret', 'key', 'other').metadata)).namespace).toBe('other');
    expect(() => manifests.getResource('Secret', 'key')).toThrow('give its namespace');
    expect(() => manifests.getResource('RayCluster', 'dmeo', 'ml')).toThrow('`RayCluster ml/demo`');
    expect(() => manifests.resourceOf(app)).toThrow('no one object');
    const address = manifests.output(`http://head.${fromOutput(pulumi.output('ml'))}:8265`);
    expect(await valueOf(address)).toBe('http://head.ml:8265');
  });
});

describe('readiness', () => {
  const waits = ({ inputs }: Registered) => inputs.metadata.annotations;

  test('nothing is awaited unless asked, not even what the provider awaits by itself', async () => {
    const { app } = queuedCluster();
    addObject(app, 'v1', 'Service', { name: 'web' }, { spec: { ports: [{ port: 80 }] } });
    expect(by(await deploy(app), waits)).toEqual({ 'm:Service/web': { 'pulumi.com/skipAwait': 'true' } });
    expect(by(await deploy(app, { waitForReady: true }), waits)).toEqual({
      [CLUSTER]: { 'pulumi.com/waitFor': 'condition=RayClusterProvisioned' },
      'm:ClusterQueue/research': { 'pulumi.com/waitFor': 'condition=Active' },
      'm:LocalQueue/ml/research': { 'pulumi.com/waitFor': 'condition=Active' },
    });
  });

  test('a job is ready when it has succeeded, and a service when it serves', async () => {
    const app = new App();
    new RayJobChart(app, 'job', { rayVersion: '2.56.0', entrypoint: 'python train.py' });
    new RayServiceChart(app, 'web', { rayVersion: '2.56.0', applications: [{ name: 'web', importPath: 'web:app' }] });
    expect(by(await deploy(app, { waitForReady: true }), waits)).toMatchObject({
      'm:RayJob/job': { 'pulumi.com/waitFor': 'jsonpath={.status.jobStatus}=SUCCEEDED' },
      'm:RayService/web': { 'pulumi.com/waitFor': 'condition=Ready' },
    });
  });

  test('it can be asked for some constructs', async () => {
    const { app, cluster } = queuedCluster();
    const resources = await deploy(app, { waitForReady: [cluster] });
    expect(resources.filter(waits).map(({ name }) => name)).toEqual([CLUSTER]);
  });

  test.each([
    [{ spec: { suspend: true } }, undefined],
    [{ annotations: { 'pulumi.com/waitFor': 'condition=X' } }, { 'pulumi.com/waitFor': 'condition=X' }],
  ])('a cluster with %j is left alone', async (props, annotations) => {
    const app = new App();
    rayCluster(app, props);
    expect((await deploy(app, { waitForReady: true })).map(waits)).toEqual([annotations]);
  });
});

test("an autoscaling cluster ignores the autoscaler's fields, and is forced only when asked", async () => {
  const app = new App();
  new WorkerGroup(rayCluster(app), 'cpu', { replicas: { min: 1, max: 4 } });
  const [cluster] = await deploy(app, {}, { ignoreChanges: ['metadata.labels'] });
  expect(cluster!.inputs.metadata.annotations).toBeUndefined();
  expect(cluster!.options.ignoreChanges).toEqual([
    'metadata.labels',
    'spec.workerGroupSpecs[*].replicas',
    'spec.workerGroupSpecs[*].scaleStrategy',
  ]);
  const [forced] = await deploy(app, { forceUpdates: true });
  expect(forced!.inputs.metadata.annotations).toEqual({ 'pulumi.com/patchForce': 'true' });
  expect([cluster, forced].map((each) => each!.inputs.spec.workerGroupSpecs[0].replicas)).toEqual([undefined, 1]);
});
