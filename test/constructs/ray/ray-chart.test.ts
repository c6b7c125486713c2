import { App, JsonPatch } from 'cdk8s';
import {
  checkApp,
  ComputeTemplate,
  configureApp,
  GpuWorkerGroup,
  LabeledQueue,
  MlflowServer,
  RayClusterChart,
  RayCronJobChart,
  RayJobChart,
  RayServiceChart,
  WorkerGroup,
} from '../../../src';
import { platform, rayCluster, specOf } from '../../support/constructs';
import { rayVersion, soundObjects } from '../../support/ray-charts';

const applications = [{ importPath: 'chat:app' }];

/** The members that an object has beyond those of cdk8s, and that a subclass could clash with. */
function ownMembers(construct: object): string[] {
  const inherited = new Set(['constructor', 'node', 'namespace', ...Object.keys(platform().chart)]);
  const names: string[] = [];
  for (let at = construct; !['Chart', 'Construct'].includes(at.constructor.name); at = Object.getPrototypeOf(at)) {
    names.push(...Object.getOwnPropertyNames(at));
  }
  return [...new Set(names)].filter((name) => !inherited.has(name) && !name.startsWith('_')).sort();
}

test('no hidden member takes a name that a subclass might use', () => {
  const { app, chart, cpu } = platform();
  const job = { rayVersion, entrypoint: 'true' };
  const shared = ['apiObject', 'name', 'queue', 'rayVersion'];
  const addresses = ['clientAddress', 'dashboardAddress'];
  const cluster = new RayClusterChart(app, 'a', { rayVersion });
  const expected: [object, string[]][] = [
    [cluster, [...shared, ...addresses, 'serveAddress']],
    [new RayJobChart(app, 'b', job), [...shared, ...addresses]],
    [new RayCronJobChart(app, 'c', { ...job, schedule: '@daily' }), shared],
    [new RayServiceChart(app, 'd', { rayVersion, applications }), [...shared, ...addresses, 'serveAddress']],
    [new WorkerGroup(cluster, 'e'), ['apiObject', 'name']],
    [new ComputeTemplate(app, 'f', {}), []],
    [
      new LabeledQueue(chart, 'g', { pools: [cpu] }),
      ['apiObject', 'flavors', 'localQueues', 'name', 'namespaces', 'pools'],
    ],
    [cpu, ['accelerator', 'apiObject', 'flavorName', 'gpuResource', 'name', 'nodeSelector', 'taints', 'tolerations']],
  ];
  for (const [construct, members] of expected) expect(ownMembers(construct)).toEqual(members.toSorted());
});

test("the default worker can pull the head's image", () => {
  const head = { image: 'example.com/ray:1', imagePullSecrets: ['registry'], imagePullPolicy: 'Always' } as const;
  expect(specOf(rayCluster(new App(), { head })).workerGroupSpecs[0].template.spec).toMatchObject({
    containers: [{ image: head.image, imagePullPolicy: 'Always' }],
    imagePullSecrets: [{ name: 'registry' }],
  });
});

test("a chart's own MLflow server runs beside the head", () => {
  const { app, cpu } = platform();
  rayCluster(app, { head: { pool: cpu }, mlflow: true });
  const server = soundObjects(app).find(({ kind }) => kind === 'Deployment');
  expect(server.spec.template.spec.nodeSelector).toEqual({ pool: 'cpu' });
});

test('a JsonPatch comes last on an object that is built on cdk8s-plus', () => {
  const server = new MlflowServer(platform().chart, 'mlflow');
  server.apiObject.addJsonPatch(JsonPatch.add('/spec/template/spec/priorityClassName', 'high'));
  expect(specOf(server).template.spec.priorityClassName).toBe('high');
});

test('an accelerator brings no warning where the autoscaler cannot read its label', () => {
  const app = new App();
  new GpuWorkerGroup(rayCluster(app, { rayVersion: '2.50.0' }), 'gpu', { accelerator: 'L4', replicas: { max: 2 } });
  expect(soundObjects(app)[0].spec.workerGroupSpecs[0].rayStartParams.resources).toContain('accelerator_type:L4');
});

test('a service refuses local code, and an incremental upgrade with no autoscaling', () => {
  const app = new App();
  const local = [{ importPath: 'chat:app', runtimeEnv: { pyModules: ['s3://a/b.zip', './lib'] } }];
  expect(() => new RayServiceChart(app, 'a', { rayVersion, applications: local })).toThrow('pyModules[1]` is a local');
  new RayServiceChart(app, 'b', { rayVersion, applications, upgradeStrategy: { gatewayClassName: 'istio' } });
  expect(() => checkApp(app)).toThrow('give a group `replicas: { min, max }`');
});

test("a job's address is that of its cluster, and none is given that would not answer", () => {
  const app = new App();
  configureApp(app, { kuberayVersion: '1.4' });
  const cluster = rayCluster(app, { head: { rayStartParams: { 'dashboard-port': 9000 } } });
  const entrypoint = 'true';
  expect(new RayJobChart(app, 'a', { cluster, entrypoint }).dashboardAddress).toBe('http://demo-head-svc:9000');
  expect(() => new RayJobChart(app, 'b', { rayVersion, entrypoint }).clientAddress).toThrow('needs KubeRay 1.5');
});
