import { App } from 'cdk8s';
import { load } from 'js-yaml';
import { LabeledQueue, RayServiceChart, WorkerGroup } from '../../../src';
import { platform, refusal } from '../../support/constructs';
import { rayVersion, soundObjects } from '../../support/ray-charts';

const chat = { importPath: 'chat:app' };
const base = { rayVersion, applications: [chat] };

test("applications are written in Serve's spelling", () => {
  const app = new App();
  const deployments = [
    { name: 'Model', cpu: 0.5, memory: '1Gi', replicas: { min: 1, max: 2 }, targetOngoingRequests: 4 },
    { name: 'Router', replicas: 1, cpu: 0, userConfig: { cache: 'on' } },
  ];
  const service = new RayServiceChart(app, 'chat', {
    ...base,
    namespace: 'ml',
    applications: [{ ...chat, deployments, runtimeEnv: { envVars: { A: '$B' } } }],
    serveConfig: { http_options: { request_timeout_s: 30 } },
    tokenAuth: { secret: 'token' },
    suspend: false,
  });
  const [{ spec }] = soundObjects(app);
  expect(load(spec.serveConfigV2)).toEqual({
    http_options: { request_timeout_s: 30 },
    applications: [
      {
        name: 'default',
        import_path: 'chat:app',
        route_prefix: '/',
        runtime_env: { env_vars: { A: '$B' } },
        deployments: [
          {
            name: 'Model',
            autoscaling_config: { min_replicas: 1, max_replicas: 2, target_ongoing_requests: 4 },
            ray_actor_options: { num_cpus: 0.5, memory: 2 ** 30 },
          },
          { name: 'Router', num_replicas: 1, user_config: { cache: 'on' }, ray_actor_options: { num_cpus: 0 } },
        ],
      },
    ],
  });
  expect(spec.serveConfigV2).toContain('"on"');
  expect(spec).toMatchObject({
    suspend: false,
    rayClusterConfig: { authOptions: { mode: 'token', secretName: 'token' } },
  });
  expect([service.serveAddress, service.dashboardAddress]).toEqual([
    'http://chat-serve-svc.ml.svc:8000',
    'http://chat-head-svc.ml.svc:8265',
  ]);
});

test('an incremental upgrade has valid defaults, and no Serve Service', () => {
  const app = new App();
  const service = new RayServiceChart(app, 'chat', {
    ...base,
    upgradeStrategy: { gatewayClassName: 'istio', maxSurgePercent: 5 },
  });
  new WorkerGroup(service, 'cpu', { replicas: { min: 1, max: 4 } });
  expect(soundObjects(app)[0].spec.upgradeStrategy).toEqual({
    type: 'NewClusterWithIncrementalUpgrade',
    clusterUpgradeOptions: { gatewayClassName: 'istio', maxSurgePercent: 5, stepSizePercent: 5, intervalSeconds: 30 },
  });
  expect(() => service.serveAddress).toThrow('chat-gateway');
});

test('a queued service must be able to replace its cluster', () => {
  const { app, chart, cpu } = platform();
  const queue = new LabeledQueue(chart, 'serving', { namespace: 'ml', pools: [cpu] });
  expect(
    refusal(() => new RayServiceChart(app, 'stuck', { ...base, queue, upgradeStrategy: 'None' })).message,
  ).toContain('suspended');
  new RayServiceChart(app, 'chat', { ...base, queue, head: { pool: cpu } });
  expect(soundObjects(app).find(({ kind }) => kind === 'RayService').metadata.labels).toEqual({
    'kueue.x-k8s.io/queue-name': 'serving',
  });
});

test.each([
  ['1.name', [chat, chat]],
  ['1.routePrefix', [chat, { ...chat, name: 'other' }]],
  ['0.importPath', [{ importPath: 'chat' }]],
  ['0.routePrefix', [{ ...chat, routePrefix: '/chat/' }]],
  ['0.deployments.0.replicas.min', [{ ...chat, deployments: [{ name: 'a', replicas: { min: 2, max: 1 } }] }]],
  ['0.deployments.0.targetOngoingRequests', [{ ...chat, deployments: [{ name: 'a', targetOngoingRequests: 1 }] }]],
])('applications.%s is refused', (path, applications) => {
  const error = refusal(() => new RayServiceChart(new App(), 'chat', { rayVersion, applications }));
  expect(error.issues[0]!.path.join('.')).toBe(`applications.${path}`);
});
