import { object, rayCluster, rayJob, rayService } from '../../../../src/scheduling/rules/examples';
import { AUTOSCALING, describeRule, env, gate, on, params, ports, SELECTED } from './support';

const headService = (service: object) => rayCluster({ head: { group: { headService: service } } });
const headPort = (port: object) => headService({ spec: { ports: [port] } });
const incremental = (options?: object, cluster: Record<string, unknown> = AUTOSCALING, spec = {}) => {
  const clusterUpgradeOptions = options && {
    gatewayClassName: 'istio',
    stepSizePercent: 10,
    intervalSeconds: 5,
    ...options,
  };
  return rayService({
    cluster,
    spec: { ...spec, upgradeStrategy: { type: 'NewClusterWithIncrementalUpgrade', clusterUpgradeOptions } },
  });
};
const INCREMENTAL = 'RayServiceIncrementalUpgrade';

describeRule(
  'invalid-service-upgrade',
  'error',
  [
    ['no autoscaler', incremental({}, {}), 'type'],
    ['no options', incremental(), 'upgradeStrategy'],
    ['a surge of 101', incremental({ maxSurgePercent: 101 }), 'maxSurgePercent'],
    ['a negative step', incremental({ stepSizePercent: -1 }), 'stepSizePercent'],
    ['a step over the surge', incremental({ maxSurgePercent: 5 }), 'stepSizePercent'],
    ['no interval', incremental({ intervalSeconds: 0 }), 'intervalSeconds'],
    ['no class', incremental({ gatewayClassName: '' }), 'gatewayClassName'],
  ],
  [
    ['a whole one', incremental({})],
    ['anything with the gate off', incremental(undefined, {}), gate(INCREMENTAL, false)],
    ['a step over the surge on 1.6', incremental({ maxSurgePercent: 5 }), { ...on('1.6'), ...gate(INCREMENTAL) }],
  ],
);

const timeout = (value: string) => rayService({ metadata: { annotations: { 'ray.io/initializing-timeout': value } } });
describeRule(
  'invalid-initializing-timeout',
  'error',
  ['0', '-5m', '1.5', 'soon'].map((value) => [value, timeout(value), 'timeout"]']),
  ['', '90', '1h30m'].map((value) => [`"${value}"`, timeout(value)]),
);

describeRule('ignored-service-field', 'warning', [
  ['a threshold', rayService({ spec: { deploymentUnhealthySecondThreshold: 1 } }), 'Threshold'],
  ['a gate that is off', incremental({}), 'type', on('1.6')],
  ['a Serve Service', incremental({}, AUTOSCALING, { serveService: { metadata: { name: 'a' } } }), 'serveService'],
  [
    'options of another type',
    rayService({
      spec: {
        upgradeStrategy: { clusterUpgradeOptions: { gatewayClassName: 'a', stepSizePercent: 1, intervalSeconds: 1 } },
      },
    }),
    'clusterUpgradeOptions',
  ],
]);

const serveService = (...list: object[]) =>
  rayService({ head: ports({ dashboard: 8265 }), spec: { serveService: { spec: { ports: list } } } });
describeRule(
  'duplicate-service-port',
  'error',
  [
    ['a default name', headPort({ name: 'dashboard', port: 80 }), 'ports[0]'],
    ['a default number', headPort({ name: 'web', port: 8265 }), 'ports[0]'],
    [
      'one number under two protocols, which both become TCP',
      rayService({
        head: {
          container: {
            ports: [
              { name: 'serve', containerPort: 80 },
              { name: 'serve-udp', containerPort: 80, protocol: 'UDP' },
            ],
          },
        },
      }),
      'ports[1]',
    ],
    ['the Serve Service', serveService({ name: 'a', port: 80 }, { name: 'a', port: 81 }), 'ports[1]'],
  ],
  [
    ['8080 with metrics elsewhere', rayCluster({ head: ports({ web: 8080, metrics: 9090 }) })],
    ['8080 on a worker', rayCluster({ workers: ports({ web: 8080 }) })],
    ['another protocol', headPort({ name: 'udp', port: 8265, protocol: 'UDP' })],
  ],
);

const SERVE = { annotations: { 'ray.io/enable-serve-service': 'true' } };
describeRule(
  'invalid-generated-service',
  'error',
  [
    ['a type, once', rayService({ head: { group: { serviceType: 'Headless' } } }), 'serviceType'],
    ['the Serve type', rayService({ spec: { serveService: { spec: { type: 'nodePort' } } } }), 'spec.type'],
    ['ExternalName', headService({ spec: { type: 'ExternalName' } }), 'type'],
    ['a headless NodePort', headService({ spec: { type: 'NodePort', clusterIP: 'None' } }), 'type'],
    ['a name', headService({ metadata: { name: 'Head' } }), 'name'],
    ['a label', headService({ metadata: { labels: { a: 'b c' } } }), 'labels.a'],
    ['an annotation', rayCluster({ cluster: { headServiceAnnotations: { 'a b': 'c' } } }), '["a b"]'],
    ['an unnamed port', headPort({ port: 80 }), 'ports[0]'],
    ['a port name', headPort({ name: 'Web', port: 80 }), 'name'],
    ['a port number', headPort({ name: 'web', port: 70000 }), 'port'],
    ['a protocol', headPort({ name: 'web', port: 80, protocol: 'HTTP' }), 'protocol'],
    ['a node port', headPort({ name: 'web', port: 80, nodePort: 30080 }), 'nodePort'],
    ['the annotation with no port', rayCluster({ metadata: SERVE, head: ports({ gcs: 6379 }) }), 'serve-service"]'],
  ],
  [
    ['the annotation', rayCluster({ metadata: SERVE })],
    ['one unnamed Serve port', serveService({ port: 8000 })],
  ],
);

const ingressOptions = (options: object) =>
  rayCluster({ head: { group: { enableIngress: true, ingressOptions: options } } });
describeRule(
  'invalid-head-ingress',
  'error',
  [
    ['an address', ingressOptions({ host: '10.0.0.1' }), 'host'],
    ['a relative path', ingressOptions({ path: 'ray' }), 'path'],
  ],
  [['a wildcard', ingressOptions({ host: '*.example.com' })]],
);

describeRule(
  'missing-dashboard-port',
  'warning',
  [
    ['a moved dashboard', rayService({ head: params({ 'dashboard-port': '8266' }) }), 'dashboard-port'],
    ['a selected cluster', [rayCluster({ head: ports({ gcs: 6379 }) }), rayJob({ spec: SELECTED })], 'ports'],
  ],
  [['a plain cluster', rayCluster({ head: ports({ gcs: 6379 }) })]],
);

const prefixed = rayService({ head: ports({ dashboard: 8265, 'serve-grpc': 9000 }) });
describeRule(
  'missing-serve-port',
  'warning',
  [
    ['a prefix on 1.5', prefixed, 'ports', on('1.5')],
    ['an empty serveService', serveService(), 'ports'],
  ],
  [
    ['a prefix', prefixed],
    ['ports of its own', serveService({ name: 'http', port: 8000 })],
  ],
);

const noGcs = ports({ dashboard: 8265 });
describeRule(
  'unreachable-gcs-port',
  'warning',
  [['a NodePort', rayCluster({ head: { ...noGcs, group: { serviceType: 'NodePort' } } }), 'ports']],
  [
    ['a headless Service', rayCluster({ head: noGcs })],
    ['no workers', rayCluster({ head: { ...noGcs, group: { serviceType: 'NodePort' } }, workers: [] })],
  ],
);

const service = (spec: object, namespace?: string) =>
  object('v1', 'Service', 'web', {
    metadata: { namespace },
    spec: { selector: { 'ray.io/node-type': 'head' }, ports: [{ port: 80, targetPort: 8265 }], ...spec },
  });
const ingress = (name: string, port: object, annotations = {}) =>
  object('networking.k8s.io/v1', 'Ingress', 'web', {
    metadata: { annotations },
    spec: { rules: [{ http: { paths: [{ path: '/', pathType: 'Prefix', backend: { service: { name, port } } }] } }] },
  });
const OPEN = { type: 'LoadBalancer' };
describeRule(
  'exposed-dashboard',
  'warning',
  [
    ['headService', headService({ spec: { type: 'NodePort' } }), 'headService.spec.type'],
    ['enableIngress', ingressOptions({}), 'enableIngress'],
    ['a Service', [rayCluster(), service(OPEN)], 'spec.type'],
    ['an Ingress by name', [rayService(), ingress('demo-head-svc', { name: 'dashboard' })], 'backend.service'],
    ['an Ingress through a Service', [rayCluster(), service({}), ingress('web', { number: 80 })], 'backend.service'],
  ],
  [
    ['another namespace', [rayCluster(), service(OPEN, 'other')]],
    ['another cluster', [rayCluster(), service({ ...OPEN, selector: { 'ray.io/cluster': 'other' } })]],
    ['another port', [rayService(), ingress('demo-head-svc', { number: 8000 })]],
    [
      'a login',
      [rayCluster(), ingress('demo-head-svc', { number: 8265 }, { 'nginx.ingress.kubernetes.io/auth-url': 'a' })],
    ],
    ['a token by variable', [rayCluster({ head: env('RAY_AUTH_MODE', 'token') }), service(OPEN)]],
    ['localhost', [rayCluster({ head: params({ 'dashboard-host': '127.0.0.1' }) }), service(OPEN)]],
  ],
);

describeRule(
  'invalid-serve-config',
  'warning',
  [undefined, '- a', 'applications: []'].map((serveConfigV2) => [
    String(serveConfigV2),
    rayService({ spec: { serveConfigV2 } }),
    'serveConfigV2',
  ]),
);
