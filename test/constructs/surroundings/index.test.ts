import { App } from 'cdk8s';
import { checkApp, configureApp, RayCronJobChart, RayJobChart, RayServiceChart, suppress } from '../../../src';
import { selectorMatches } from '../../../src/scheduling/model/labels';
import { rayCluster, refusal, rulesBrokenBy } from '../../support/constructs';
import { objectsOf, reaches } from '../../support/surroundings';

const COMMON = { namespace: 'ml', rayVersion: '2.56.0' };
const entrypoint = 'python train.py';

const CHARTS = {
  RayJob: (app: App, props: object) => new RayJobChart(app, 'demo', { ...COMMON, entrypoint, ...props }),
  RayCronJob: (app: App, props: object) =>
    new RayCronJobChart(app, 'demo', { ...COMMON, entrypoint, schedule: '@daily', ...props }),
  RayService: (app: App, props: object) =>
    new RayServiceChart(app, 'demo', { ...COMMON, applications: [{ importPath: 'model:app' }], ...props }),
};
type Kind = keyof typeof CHARTS;

function render(kind: Kind, props: object) {
  const app = new App();
  configureApp(app);
  suppress(CHARTS[kind](app, props), { rule: 'disabled-cron-controller', reason: 'the gate is on' });
  const { spec } = objectsOf(app, kind)[0];
  const job = spec.jobTemplate ?? spec;
  return { app, job, cluster: job.rayClusterSpec ?? spec.rayClusterConfig };
}

const allow = [{ namespace: 'ingress' }];

describe.each(Object.keys(CHARTS) as Kind[])('a %s', (kind) => {
  test('has its pods selected whatever KubeRay calls the cluster, and passes the checker', () => {
    const props = { podMonitors: true, networkPolicy: { allow }, resourceQuota: true, mlflow: true };
    const { app, cluster } = render(kind, { ...props, tokenAuth: { secret: 'ray' }, head: { ssh: { secret: 'dev' } } });
    const labelsOf = ({ template }: any, type: string) => ({
      ...template.metadata.labels,
      'ray.io/cluster': 'demo-x7k2p',
      'ray.io/node-type': type,
    });
    const pods = [labelsOf(cluster.headGroupSpec, 'head'), labelsOf(cluster.workerGroupSpecs[0], 'worker')];
    const scraped = objectsOf(app, 'PodMonitor').map(({ spec }) =>
      pods.map((pod) => selectorMatches(spec.selector, pod)),
    );
    expect(scraped).toEqual([
      [true, false],
      [false, true],
    ]);
    const [policy] = objectsOf(app, 'NetworkPolicy');
    for (const labels of pods) {
      expect(selectorMatches(policy.spec.podSelector, labels)).toBe(true);
      expect(reaches(policy, { namespace: 'ml', labels }, 6379)).toBe(true);
    }
    expect(rulesBrokenBy(app)).toEqual([]);
  });

  test('needs a named token for a head service', () => {
    expect(refusal(() => render(kind, { head: { jupyter: { secret: 'dev' } } })).message).toContain(
      '`tokenAuth: { secret }`',
    );
  });
});

test.each<Kind>(['RayJob', 'RayCronJob'])("a %s's submitter gets through the policy and into the quota", (kind) => {
  const { app, job } = render(kind, { networkPolicy: true, resourceQuota: true });
  const jobName = kind === 'RayJob' ? 'demo' : 'demo-29000000';
  const labels = { ...job.submitterPodTemplate.metadata.labels, 'batch.kubernetes.io/job-name': jobName };
  const [policy] = objectsOf(app, 'NetworkPolicy');
  expect([8265, 6379].map((port) => reaches(policy, { namespace: 'ml', labels }, port))).toEqual([true, false]);
  expect(objectsOf(app, 'ResourceQuota')[0].spec.hard).toMatchObject({ pods: '3', 'requests.cpu': '2500m' });
});

test('a cluster lets in the submitter of a job that selects it, and of no other', () => {
  const app = new App();
  const cluster = rayCluster(app, { namespace: 'ml', networkPolicy: true, tokenAuth: { secret: 'ray' } });
  new RayJobChart(app, 'guest', { namespace: 'ml', cluster, entrypoint });
  new RayJobChart(app, 'stranger', { ...COMMON, entrypoint });
  const [policy] = objectsOf(app, 'NetworkPolicy');
  const submitter = (name: string) => ({ namespace: 'ml', labels: { 'batch.kubernetes.io/job-name': name } });
  expect(['guest', 'stranger'].map((name) => reaches(policy, submitter(name), 8265))).toEqual([true, false]);
});

test.each(['podMonitors', 'networkPolicy', 'mlflow'])('a job on an existing cluster refuses `%s`', (prop) => {
  const app = new App();
  const make = () =>
    new RayJobChart(app, 'guest', { cluster: 'shared', rayVersion: '2.56.0', entrypoint, [prop]: true });
  expect(refusal(() => make() && checkApp(app)).message).toContain(prop);
});

test("a RayService's policy lets the operator probe Serve, and must let a caller in", () => {
  const [policy] = objectsOf(render('RayService', { networkPolicy: { allow } }).app, 'NetworkPolicy');
  const operator = { namespace: 'kuberay', labels: { 'app.kubernetes.io/component': 'kuberay-operator' } };
  expect(reaches(policy, operator, 8000)).toBe(true);
  expect(refusal(() => render('RayService', { networkPolicy: true })).message).toContain('every caller');
});

test.each([
  [undefined, '4'],
  ['None', '2'],
])("a RayService's quota under the upgrade strategy %s holds %s pods", (upgradeStrategy, pods) => {
  const { app } = render('RayService', { resourceQuota: true, upgradeStrategy });
  expect(objectsOf(app, 'ResourceQuota')[0].spec.hard.pods).toBe(pods);
});

test('an Ingress leads to the Service that outlasts the clusters, which a RayCronJob lacks', () => {
  const props = { dashboardIngress: { host: 'ray.example.com' } };
  for (const kind of ['RayJob', 'RayService'] as const) {
    const [{ spec }] = objectsOf(render(kind, props).app, 'Ingress');
    expect(spec.rules[0].http.paths[0].backend.service.name).toBe('demo-head-svc');
  }
  expect(refusal(() => render('RayCronJob', props)).message).toContain('no lasting Service');
});

test('a RayJob has that Service only from KubeRay 1.5', () => {
  const app = new App();
  configureApp(app, { kuberayVersion: '1.4' });
  CHARTS.RayJob(app, { dashboardIngress: { host: 'ray.example.com' } });
  expect(refusal(() => checkApp(app)).message).toContain('`dashboardIngress` needs KubeRay 1.5');
});
