import { podTemplate, rayCluster, rayJob, rayService } from '../../../../src/scheduling/rules/examples';
import { AUTOSCALING, describeRule, on, params, ports, SELECTED } from './support';

const SECRET = { secretKeyRef: { name: 'redis', key: 'password' } };
const PROBE = { tcpSocket: { port: 8080 } };
const ANY_PORT = params({ 'dashboard-agent-listen-port': '0' });
const withPassword = (redisPassword: object) =>
  rayCluster({ cluster: { gcsFaultToleranceOptions: { redisAddress: 'redis:6379', redisPassword } } });

describeRule(
  'invalid-generated-pod',
  'error',
  [
    ['a password given twice', withPassword({ value: 'a', valueFrom: SECRET }), 'valueFrom'],
    ['a malformed Secret name', withPassword({ valueFrom: { secretKeyRef: { name: 'A_b', key: 'a' } } }), 'name'],
    ['a malformed name of the head', rayCluster({ head: { metadata: { name: 'Head' } } }), 'metadata.name'],
    ['an empty image', rayCluster({ cluster: { ...AUTOSCALING, autoscalerOptions: { image: '' } } }), 'image'],
    ['a probe of port 0', rayCluster({ workers: ANY_PORT }), 'dashboard-agent-listen-port'],
  ],
  [
    ['a password from a Secret', withPassword({ value: '', valueFrom: SECRET })],
    ['the name of a worker, which is dropped', rayCluster({ workers: { metadata: { name: 'Worker' } } })],
    ['a Secret that is not used', rayCluster({ cluster: { authOptions: { secretName: 'A_b' } } })],
    ['port 0 under scripted probes', rayCluster({ workers: ANY_PORT }), on('1.5')],
    [
      'port 0 under probes of its own',
      rayCluster({ workers: { ...ANY_PORT, container: { livenessProbe: PROBE, readinessProbe: PROBE } } }),
    ],
    [
      'port 0 under the readiness probe of Serve',
      rayService({ workers: { ...ANY_PORT, container: { livenessProbe: PROBE } } }),
    ],
  ],
);

const headService = (spec: object) => ({ head: { group: { headService: { spec } } } });
const targeting = (targetPort: unknown) => rayCluster(headService({ ports: [{ name: 'web', port: 80, targetPort }] }));
const FIXED = headService({ type: 'NodePort', ports: [{ name: 'web', port: 80, nodePort: 30080 }] });

describeRule(
  'invalid-generated-service',
  'error',
  [
    ['a target beyond the ports', targeting(70000), 'targetPort'],
    ['a quoted target', targeting('8265'), 'targetPort'],
    ['an external policy inside', rayCluster(headService({ externalTrafficPolicy: 'Local' })), 'externalTrafficPolicy'],
    ['a class with no balancer', rayCluster(headService({ type: 'NodePort', loadBalancerClass: 'a' })), 'Class'],
    ['one node port for the two Services of a service', rayService(FIXED), 'nodePort'],
    ['one node port for the two Services of a job', rayJob(FIXED), 'nodePort'],
  ],
  [
    ['a named target', targeting('metrics')],
    ['an external policy outside', rayCluster(headService({ type: 'NodePort', externalTrafficPolicy: 'Local' }))],
    ['a node port of a cluster', rayCluster(FIXED)],
    ['a node port of a job with one Service', rayJob(FIXED), on('1.4')],
  ],
);

const serving = (name: string, head = {}) =>
  rayService({ head, spec: { serveService: { spec: { ports: [{ name, port: 80, targetPort: 8000 }] } } } });

describeRule(
  'ignored-service-field',
  'warning',
  [
    ['a port under another name', serving('http'), 'ports[0]'],
    ['a port that an older operator does not merge', serving('serve'), 'ports[0]', on('1.5')],
  ],
  [
    ['a port named as on the head', serving('serve')],
    ['any port when the head has none', serving('http', ports({ dashboard: 8265 }))],
  ],
);

const NAMED = { labels: { 'app.kubernetes.io/name': 'trainer' } };

describeRule(
  'unselected-head-pod',
  'warning',
  [
    [
      "a name among the group's labels",
      rayCluster({ head: { group: NAMED } }),
      'Spec.labels["app.kubernetes.io/name"]',
    ],
    ['a name under a service', rayService({ head: { metadata: NAMED } }), 'metadata.labels["app.kubernetes.io/name"]'],
  ],
  [
    ["a name in a cluster's template", rayCluster({ head: { metadata: NAMED } })],
    ['a name on the workers', rayService({ workers: { metadata: NAMED } })],
  ],
);

const containers = (...list: object[]) => rayCluster({ workers: { pod: { containers: list } } });
const APP = { name: 'app', image: 'example.com/app:1' };

describeRule(
  'misplaced-ray-container',
  'warning',
  [['a later container named for Ray', containers(APP, { ...APP, name: 'ray-worker' }), 'containers[0]']],
  [["a sidecar that borrows Ray's image", containers(APP, { name: 'sync', image: 'rayproject/ray', args: ['sync'] })]],
);

const MOVED = params({ 'metrics-export-port': '9090' });

describeRule(
  'misdirected-metrics-port',
  'warning',
  [['a listed port that did not follow', rayCluster({ head: { ...MOVED, ...ports({ metrics: 8080 }) } }), '-port']],
  [
    ['the port under another name', rayCluster({ workers: { ...MOVED, ...ports({ prometheus: 9090 }) } })],
    ['a variable', rayCluster({ workers: params({ 'metrics-export-port': '$PORT' }) })],
  ],
);

const described = (rayVersion?: string, spec = {}) =>
  rayJob({ cluster: { rayVersion }, spec: { metadata: { team: 'ml' }, ...spec } });

describeRule(
  'invalid-submitter-job',
  'error',
  [
    ['metadata on a nightly', described('3.0.0.dev0'), 'rayVersion'],
    ['metadata on a pre-release', described('2.56.0-rc1', { submissionMode: 'SidecarMode' }), 'rayVersion'],
    ['metadata on Ray 2.5', described('2.5.1'), 'rayVersion'],
    ['metadata with no version, before 1.7', described(), 'rayVersion', on('1.6')],
  ],
  [
    ['metadata with no version', described()],
    ['metadata on a short version', described('v3')],
    ['metadata sent over HTTP', described('nightly', { submissionMode: 'HTTPMode' })],
    ['metadata on a selected cluster', described(undefined, SELECTED), on('1.6')],
  ],
);

const submitting = (container: Record<string, unknown>, spec = {}) =>
  rayJob({ spec: { submitterPodTemplate: podTemplate({ pod: { restartPolicy: 'Never' }, container }), ...spec } });

describeRule(
  'ignored-job-field',
  'warning',
  [
    ['an entrypoint next to a command', submitting({ command: ['submit'] }), 'entrypoint'],
    ['arguments with no command', submitting({ args: ['--verbose'] }), 'args'],
  ],
  [['a command alone', submitting({ command: ['submit'], args: ['--verbose'] }, { entrypoint: undefined })]],
);

const behind = (name: string, service: string) =>
  rayCluster({ metadata: { name }, head: { group: { headService: { metadata: { name: service } } } } });

describeRule(
  'contested-head-service',
  'warning',
  [
    ['a job named as a cluster', [rayCluster(), rayJob()], 'metadata.name'],
    ['one chosen name', [behind('a', 'head'), behind('b', 'head')], 'headService.metadata.name'],
  ],
  [
    ['another namespace', [rayCluster(), rayJob({ metadata: { namespace: 'ml' } })]],
    ['a cluster with a name of its own', [behind('demo', 'head'), rayService()]],
    ['a job on that cluster', [rayCluster(), rayJob({ spec: SELECTED })]],
    ['a job with no stable Service', [rayCluster(), rayJob()], on('1.4')],
  ],
);
