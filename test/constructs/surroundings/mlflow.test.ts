import { App, Chart } from 'cdk8s';
import { checkApp, MlflowServer } from '../../../src';
import { GPU_TAINT, platform, rayCluster, refusal, rulesBrokenBy } from '../../support/constructs';
import { appWith, objectsOf, rayEnvs } from '../../support/surroundings';

const urisIn = (app: App) => rayEnvs(objectsOf(app, 'RayCluster')[0]).map((env) => env.MLFLOW_TRACKING_URI);
const serverEnv = (app: App, name: string) =>
  objectsOf(app, 'Deployment')[0].spec.template.spec.containers[0].env.find((each: any) => each.name === name);

test('gives every Ray pod an address that leads to the server, on its pool and its claim', () => {
  const { app, chart, cpu } = platform();
  const props = { namespace: 'tools', pool: cpu, storage: '500Mi', storageClassName: 'ssd' };
  rayCluster(app, { namespace: 'ml', head: { pool: cpu }, mlflow: new MlflowServer(chart, 'runs', props) });
  expect(urisIn(app)).toEqual(['http://runs.tools.svc:5000', 'http://runs.tools.svc:5000']);

  const [[service], [deployment], [claim]] = ['Service', 'Deployment', 'PersistentVolumeClaim'].map((kind) =>
    objectsOf(app, kind),
  ) as any;
  const { template, selector, strategy } = deployment.spec;
  for (const { metadata } of [service, deployment, claim])
    expect(metadata).toEqual({ name: 'runs', namespace: 'tools' });
  expect(service.spec).toMatchObject({ type: 'ClusterIP', ports: [{ port: 5000 }] });
  expect([service.spec.selector, selector.matchLabels]).toEqual([template.metadata.labels, template.metadata.labels]);
  expect(strategy).toEqual({ type: 'Recreate' });
  expect(template.spec).toMatchObject({
    nodeSelector: { pool: 'cpu' },
    volumes: [{ persistentVolumeClaim: { claimName: 'runs' } }],
  });
  expect(claim.spec).toMatchObject({ storageClassName: 'ssd', resources: { requests: { storage: '500Mi' } } });
  expect(serverEnv(app, 'MLFLOW_SERVER_ALLOWED_HOSTS').value.split(',')).toContain('runs.tools.svc:*');
  expect(rulesBrokenBy(app)).toEqual([]);
});

test('is checked against its pool', () => {
  const { app, chart, a100 } = platform();
  new MlflowServer(chart, 'mlflow', { pool: a100, cpu: 64 });
  expect(objectsOf(app, 'Deployment')[0].spec.template.spec.tolerations).toMatchObject([{ key: GPU_TAINT.key }]);
  expect(rulesBrokenBy(app)).toContain('oversized-pod');
});

test("makes a server of the chart's own from plain data, or takes an address", () => {
  const own = appWith({ mlflow: true });
  expect(urisIn(own)[1]).toBe('http://demo-mlflow.ml.svc:5000');
  expect(objectsOf(own, 'Service')[0].metadata.name).toBe('demo-mlflow');
  const outside = appWith({ mlflow: 'https://mlflow.example.com' });
  expect(urisIn(outside)[1]).toBe('https://mlflow.example.com');
  expect(objectsOf(outside, 'Deployment')).toEqual([]);
});

test('lets `env` choose the database, and answers to other hosts', () => {
  const valueFrom = { secretKeyRef: { name: 'db', key: 'uri' } };
  const app = appWith({
    mlflow: { env: { MLFLOW_BACKEND_STORE_URI: { valueFrom } }, allowedHosts: ['runs.example.com'] },
  });
  expect(serverEnv(app, 'MLFLOW_BACKEND_STORE_URI')).toEqual({ name: 'MLFLOW_BACKEND_STORE_URI', valueFrom });
  expect(serverEnv(app, 'MLFLOW_SERVER_ALLOWED_HOSTS').value.split(',')).toContain('runs.example.com');
  expect(serverEnv(app, 'MLFLOW_SERVER_CORS_ALLOWED_ORIGINS').value.split(',')).toContain('https://runs.example.com');
});

test('refuses what would not lead to a server', () => {
  const app = new App();
  const mlflow = new MlflowServer(new Chart(app, 'tools'), 'mlflow');
  expect(refusal(() => rayCluster(app, { namespace: 'ml', mlflow })).message).toContain('namespace is not known');
  expect(refusal(() => appWith({ mlflow: 'mlflow:5000' })).message).toContain('http://');
  expect(refusal(() => appWith({ mlflow: { name: 'My_Runs' } })).issues[0]!.path).toEqual(['mlflow', 'name']);
  expect(refusal(() => checkApp(appWith({ mlflow: true, env: { MLFLOW_TRACKING_URI: 'x' } }))).message).toContain(
    'so does `env`',
  );
});

test.each([
  [{ storag: '1Gi' }, 'storag'],
  [{ memory: '1Gi', memoryPerCpu: '1Gi' }, 'memoryPerCpu'],
])("points into the chart's props for %j", (mlflow: any, prop) => {
  expect(refusal(() => appWith({ mlflow })).issues).toMatchObject([{ construct: 'demo', path: ['mlflow', prop] }]);
});
