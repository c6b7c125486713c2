import { object, rayCluster, rayJob, type TemplateParts } from '../../../../src/scheduling/rules/examples';
import { errorRules, errorsOf, findingsOf } from '../../../support/findings';
import { GPU } from '../../../support/placement';

const pod = (spec: Record<string, unknown>) => ({ pod: spec });
const init = (fields: object) => pod({ initContainers: [{ name: 'init', image: 'busybox', ...fields }] });
const requests = (amounts: object, limits = {}) => ({ container: { resources: { requests: amounts } }, limits });

function expectOneError(objects: object[], rule: string, path: string) {
  expect(errorsOf(objects).map((error) => [error.rule, error.path.slice(-path.length)])).toEqual([[rule, path]]);
}

describe('namespace policy', () => {
  const range = (item: object, name = 'sizes') =>
    object('v1', 'LimitRange', name, { spec: { limits: [{ type: 'Container', ...item }] } });
  const quota = object('v1', 'ResourceQuota', 'team', { spec: { hard: { 'limits.cpu': '99', memory: '1Ti' } } });
  const unlimited = requests({ cpu: '2' }, { cpu: undefined });

  test.each<[string, object, TemplateParts, string]>([
    ['a minimum on an added container', { min: { cpu: '500m' } }, {}, 'workerGroupSpecs[0]'],
    ['a ratio', { maxLimitRequestRatio: { cpu: '2' } }, requests({ cpu: '499m' }), 'limits.cpu'],
    ['a default limit below the request', { default: { cpu: '1' } }, unlimited, 'requests.cpu'],
    ['a request above the maximum', { max: { cpu: '1' } }, unlimited, 'requests.cpu'],
    [
      "a maximum for the pod's total",
      { type: 'Pod', max: { cpu: '3' } },
      init({ restartPolicy: 'Always', resources: { limits: { cpu: '3' } } }),
      'containers',
    ],
  ])('a LimitRange refuses by %s', (_, item, workers, path) => {
    expectOneError([range(item), rayCluster({ workers })], 'limit-range-violation', path);
  });

  test('it binds only its own namespace', () => {
    expect(errorRules([range({ max: { cpu: '1m' } }), rayCluster({ metadata: { namespace: 'other' } })])).toEqual([]);
  });

  test('two that disagree on a default prove nothing', () => {
    const ranges = [range({ default: { cpu: '1' } }, 'a'), range({ default: { cpu: '4' } }, 'b')];
    expect(findingsOf('limit-range-violation', [...ranges, rayCluster({ workers: unlimited })])).toMatchObject([
      { severity: 'warning' },
    ]);
  });

  test('a quota needs values on init containers, unless defaults or pod-level resources give them', () => {
    expectOneError(
      [quota, rayCluster({ workers: init({}) })],
      'unstated-quota-resource',
      'initContainers[0].resources',
    );
    expect(
      errorRules([quota, range({ default: { cpu: '1', memory: '1Gi' } }), rayCluster({ workers: init({}) })]),
    ).toEqual([]);
    expect(
      errorRules([quota, rayCluster({ workers: pod({ ...init({}).pod, resources: { limits: { cpu: '2' } } }) })]),
    ).toEqual([]);
  });

  test('neither binds the pods of another cluster', () => {
    const elsewhere = rayCluster({ spec: { managedBy: 'kueue.x-k8s.io/multikueue' }, workers: unlimited });
    expect(errorRules([quota, range({ min: { memory: '1Ti' } }), elsewhere])).toEqual([]);
  });
});

describe('the policies themselves', () => {
  const range = (...items: object[]) =>
    object('v1', 'LimitRange', 'sizes', { spec: { limits: items.map((item) => ({ type: 'Container', ...item })) } });
  const quota = (hard: object, more = {}) => object('v1', 'ResourceQuota', 'team', { spec: { hard, ...more } });
  const selecting = (scopeName: string, operator: string, values?: string[]) =>
    quota({ pods: '1' }, { scopeSelector: { matchExpressions: [{ scopeName, operator, values }] } });
  const runtime = (fields: object) => object('node.k8s.io/v1', 'RuntimeClass', 'kata', { handler: 'kata', ...fields });
  const priority = (name: string, value: number) => object('scheduling.k8s.io/v1', 'PriorityClass', name, { value });

  test.each<[string, string, object]>([
    ['invalid-limit-range', 'type', range({ type: 'container' })],
    ['invalid-limit-range', 'limits[1].type', range({}, {})],
    ['invalid-limit-range', 'default', range({ type: 'Pod', default: { cpu: 1 } })],
    ['invalid-limit-range', 'limits[0]', range({ type: 'PersistentVolumeClaim' })],
    ['invalid-limit-range', 'max.gpu', range({ max: { gpu: 1 } })],
    ['invalid-limit-range', 'min.cpu', range({ min: { cpu: 2 }, max: { cpu: '1999m' } })],
    ['invalid-limit-range', `defaultRequest["${GPU}"]`, range({ defaultRequest: { [GPU]: 0 }, max: { [GPU]: 2 } })],
    ['invalid-limit-range', 'Ratio.cpu', range({ maxLimitRequestRatio: { cpu: 0.5 } })],
    ['invalid-limit-range', 'Ratio.cpu', range({ min: { cpu: 1 }, max: { cpu: 2 }, maxLimitRequestRatio: { cpu: 3 } })],
    ['invalid-resource-quota', '"limit.cpu"]', quota({ 'limit.cpu': 1 })],
    ['invalid-resource-quota', 'cpu', quota({ cpu: -1 })],
    ['invalid-resource-quota', 'pods', quota({ pods: 1.5 })],
    ['invalid-resource-quota', 'scopes[0]', quota({ cpu: 1 }, { scopes: ['BestEffort'] })],
    ['invalid-resource-quota', 'scopes[0]', quota({}, { scopes: ['Terminating', 'NotTerminating'] })],
    ['invalid-resource-quota', 'operator', selecting('Terminating', 'In', ['a'])],
    ['invalid-resource-quota', 'values', selecting('PriorityClass', 'In')],
    ['invalid-runtime-class', 'podFixed.cpu', runtime({ overhead: { podFixed: { cpu: -1 } } })],
    ['invalid-runtime-class', 'tolerations[1]', runtime({ scheduling: { tolerations: [{ key: 'a' }, { key: 'a' }] } })],
    ['invalid-priority-class', 'name', priority('system-ray', 1)],
  ])('%s at %s, case %#', (rule, path, policy) => expectOneError([policy], rule, path));

  test.each([
    range({ min: { cpu: 1, [GPU]: 0 }, max: { cpu: 2, [GPU]: 2 }, maxLimitRequestRatio: { cpu: 2 } }),
    range({ type: 'example.com/Image', max: { storage: '1Gi' } }),
    quota({ [`requests.${GPU}`]: 1, 'count/pods': 1, pods: 1 }, { scopes: ['BestEffort'] }),
    quota({ 'requests.hugepages-2Mi': '1Gi', cpu: 0.5 }),
    selecting('PriorityClass', 'NotIn', ['high']),
    priority('system-node-critical', 2_000_001_000),
  ])('accepts case %#', (policy) => expect(errorRules([policy])).toEqual([]));

  test.each([
    [{ [GPU]: 1 }, 1],
    [{ [`limits.${GPU}`]: 1, [`requests.${GPU}`]: 1 }, 0],
    [{ 'count/jobs.batch': 1, 'fast.storageclass.storage.k8s.io/requests.storage': '1Ti' }, 0],
  ])('ignored-quota-entry on %j gives %d', (hard, count) => {
    expect(findingsOf('ignored-quota-entry', [quota(hard)])).toHaveLength(count);
  });
});

test.each<[object, object | undefined, number]>([
  [{ priority: 0, preemptionPolicy: 'PreemptLowerPriority' }, undefined, 0],
  [{ preemptionPolicy: 'Never' }, undefined, 1],
  [{ priority: 5 }, { globalDefault: true }, 0],
  [{ priority: 6, priorityClassName: 'batch' }, {}, 1],
  [{ priority: 6, priorityClassName: 'unseen' }, {}, 0],
  [{ preemptionPolicy: 'Never', priorityClassName: 'batch' }, { preemptionPolicy: 'Never' }, 0],
])('priority-conflict on %j with the class %j gives %d', (spec, fields, count) => {
  const classes = fields ? [object('scheduling.k8s.io/v1', 'PriorityClass', 'batch', { value: 5, ...fields })] : [];
  expect(findingsOf('priority-conflict', [...classes, rayCluster({ workers: pod({ ...spec }) })])).toHaveLength(count);
});

describe('pod-security-violation', () => {
  const PREFIX = 'pod-security.kubernetes.io/';
  const namespace = (labels: object) => object('v1', 'Namespace', 'default', { metadata: { labels } });
  const enforcing = (level: string) => namespace({ [`${PREFIX}enforce`]: level });
  const hardened = (context = {}, spec = {}) => ({
    pod: { securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } }, ...spec },
    container: { securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] }, ...context } },
  });
  const cluster = (workers: TemplateParts) => rayCluster({ head: hardened(), workers });
  const refusals = (level: string, workload: object) => errorRules([enforcing(level), workload]).length;

  test.each<[string, TemplateParts, number, number]>([
    ['a hardened pod', hardened(), 0, 0],
    ['a plain pod', {}, 0, 1],
    ['the host network', hardened({}, { hostNetwork: true }), 1, 1],
    ['a host path', hardened({}, { volumes: [{ name: 'a', hostPath: { path: '/a' } }] }), 1, 1],
    ['an NFS volume', hardened({}, { volumes: [{ name: 'a', nfs: { server: 'a', path: '/a' } }] }), 0, 1],
    ['a default capability', hardened({ capabilities: { drop: ['ALL'], add: ['CHOWN'] } }), 0, 1],
    ['an unconfined container', hardened({ seccompProfile: { type: 'Unconfined' } }), 1, 1],
    ['root', hardened({ runAsUser: 0 }), 0, 1],
    ['root in a user namespace', hardened({ runAsUser: 0 }, { hostUsers: false }), 0, 0],
  ])('%s', (_, workers, baseline, restricted) => {
    expect(['baseline', 'restricted'].map((level) => refusals(level, cluster(workers)))).toEqual([
      baseline,
      restricted,
    ]);
  });

  test("the operator's own submitter is not hardened", () => {
    const job = rayJob({ head: hardened(), workers: hardened() });
    expectOneError([enforcing('restricted'), job], 'pod-security-violation', 'spec.submissionMode');
  });

  test('only enforcing a recent standard is a proof', () => {
    const severities = (labels: object) =>
      findingsOf('pod-security-violation', [namespace(labels), cluster({})]).map(({ severity }) => severity);
    expect(severities({ [`${PREFIX}warn`]: 'restricted' })).toEqual([]);
    expect(severities({ [`${PREFIX}enforce`]: 'restricted', [`${PREFIX}enforce-version`]: 'v1.7' })).toEqual([
      'warning',
    ]);
  });
});

test.each<[TemplateParts, number]>([
  [{ container: { image: 'example.com/Team/ray:1' } }, 1],
  [{ container: { image: 'ray:' } }, 1],
  [{ container: { image: 'Example.com:5000/team/ray_ml:V1.0@sha256:abc' } }, 0],
  [{ container: { securityContext: { runAsUser: 0 } }, pod: { securityContext: { runAsNonRoot: true } } }, 1],
  [
    {
      container: { securityContext: { runAsUser: 1 } },
      pod: { securityContext: { runAsNonRoot: true, runAsUser: 0 } },
    },
    0,
  ],
])('unstartable-pod on %j gives %d', (workers, count) => {
  expect(findingsOf('unstartable-pod', [rayCluster({ workers })])).toHaveLength(count);
});

test.each([
  [{ dnsPolicy: 'Default' }, 1],
  [{ hostNetwork: true, dnsPolicy: 'ClusterFirst' }, 1],
  [{ hostNetwork: true, dnsPolicy: 'None', dnsConfig: { nameservers: ['10.0.0.10'] } }, 0],
])('unresolvable-head on %j gives %d', (spec, count) => {
  expect(findingsOf('unresolvable-head', [rayCluster({ workers: pod(spec) })])).toHaveLength(count);
});
