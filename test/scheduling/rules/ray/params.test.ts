import { placeholder } from '../../../../src/scheduling/model/unresolved';
import { rayCluster, rayService } from '../../../../src/scheduling/rules/examples';
import { withParams } from '../../../../src/scheduling/rules/ray/shared';
import { onImage, rayFindings, said, saidOf } from './support';

test.each<[Record<string, string>, string]>([
  [{ 'num-cpus': '0', 'disable-usage-stats': 'True', 'log-color': 'false', 'dashboard-host': '0.0.0.0' }, ''],
  [{ 'num-cpus': '$CPUS', 'node-ip-address': '$(POD_IP)', memory: placeholder(1) }, ''],
  [{ 'num-cpus': '"2"', 'no-such-flag': 'false', 'num-gpus': '0 --verbose' }, ''],
  [{ 'num-cpu': '1' }, 'error unknown-start-flag'],
  [{ '--num-cpus': '1' }, 'error unknown-start-flag'],
  [{ constructor: '1' }, 'error unknown-start-flag'],
  [{ storage: 's3://b' }, 'error unknown-start-flag'],
  [{ 'num-gpus': '0.5' }, 'error invalid-start-value'],
  [{ 'num-cpus': '' }, 'error invalid-start-value'],
  [{ 'num-cpus': 'true' }, 'error invalid-start-value'],
  [{ 'node-name': 'true' }, 'warning invalid-start-value'],
  [{ 'disable-usage-stats': 'yes' }, 'error invalid-start-value'],
  [{ 'log-style': 'plain' }, 'error invalid-start-value'],
  [{ 'include-log-monitor': 'maybe' }, 'error invalid-start-value'],
  [{ 'system-config': '{"a": 1}' }, 'error invalid-start-value'],
  [{ 'temp-dir': '~/ray' }, 'error invalid-start-value'],
  [{ 'system-reserved-cpu': '0.5' }, 'error invalid-start-value'],
  [{ 'system-reserved-cpu': '1.5', 'enable-resource-isolation': 'true' }, ''],
  [{ 'include-dashboard': 'false' }, 'error misplaced-start-flag'],
  [{ head: 'true' }, 'error misplaced-start-flag'],
  [{ 'node-name': "it's" }, 'error shell-breaking-param'],
  [{ 'node-name': 'a(b)' }, 'error shell-breaking-param'],
  [{ 'node-name': 'a&b' }, 'error shell-breaking-param'],
  [{ address: 'head:6379\n' }, 'error shell-breaking-param'],
  [{ 'node-name': 'a;b' }, 'warning shell-breaking-param'],
  [{ 'node-name': 'a #b' }, 'warning shell-breaking-param'],
  [{ 'node-name': '<name>' }, 'warning shell-breaking-param'],
  [{ resources: `'{"a": 1}'\n` }, ''],
  [{ resources: '"{\\"a\\": 1, \\"b\\": 2}"' }, ''],
  [{ resources: '{"a":1}' }, 'error invalid-resources-json'],
  [{ resources: '{"a":1,"b":2}' }, 'error invalid-resources-json'],
  [{ resources: '"{"a": 1}"' }, 'error invalid-resources-json'],
  [{ resources: "'[1]'" }, 'error invalid-resources-json'],
  [{ resources: `'{"GPU": 1}'` }, 'error invalid-ray-resource'],
  [{ resources: `'{"a": "1"}'` }, 'error invalid-ray-resource'],
  [{ resources: `'{"a": 2e14}'` }, 'error invalid-ray-resource'],
  [{ 'num-cpus': '-1' }, 'error invalid-ray-resource'],
  [{ 'max-worker-port': '10002' }, 'error invalid-ray-port'],
  [{ 'min-worker-port': '80' }, 'error invalid-ray-port'],
  [{ 'worker-port-list': '20000-20010' }, 'error invalid-ray-port'],
  [{ 'min-worker-port': '0', 'max-worker-port': '0' }, ''],
  [{ 'min-worker-port': '0' }, 'error ray-port-clash'],
  [{ 'min-worker-port': '10000' }, 'error ray-port-clash'],
  [{ 'node-manager-port': '8080' }, 'error ray-port-clash'],
  [{ 'node-manager-port': '6379' }, ''],
  [{ 'worker-port-list': '20000,20000' }, 'error ray-port-clash'],
  [{ 'worker-port-list': '20000,20001', 'node-manager-port': '12346' }, ''],
  [{ 'min-worker-port': '$MIN', 'node-manager-port': '12346' }, ''],
  [{ 'object-store-memory': '78643199' }, 'error unusable-object-store'],
  [{ 'object-store-memory': '78643200' }, ''],
  [{ 'object-store-memory': '6000000000', 'plasma-directory': '/tmp' }, ''],
])('a worker with %j gives "%s"', (params, expected) => {
  expect(saidOf(withParams(params))).toBe(expected);
});

test('the kubelet fills in a literal variable before bash reads the line', () => {
  const container = { env: [{ name: 'CPUS', value: '500m' }] };
  expect(saidOf({ ...withParams({ 'num-cpus': '$(CPUS)' }), container })).toBe('error invalid-start-value');
});

test('a finding points at the param, with the fix', () => {
  const [unknown, size] = rayFindings([rayCluster({ workers: withParams({ memory: '1Gi', num_gpus: '1' }) })]);
  expect(unknown).toMatchObject({
    path: 'spec.workerGroupSpecs[0].rayStartParams.num_gpus',
    help: 'did you mean `num-gpus`?',
  });
  expect(size?.help).toBe('write "1073741824"');
});

test.each(['s3cret word', "s3cret'", 's3cret;x', 'x --s3cret'])('the password %j is not repeated', (password) => {
  const findings = rayFindings([rayCluster({ workers: withParams({ 'redis-password': password }) })]);
  expect(findings).toHaveLength(1);
  expect(JSON.stringify(findings)).not.toContain('s3cret');
});

test.each([
  ['rayproject/ray:2.45.0', 'storage', ''],
  ['rayproject/ray:2.47.0', 'storage', 'warning unknown-start-flag'],
  ['rayproject/ray:2.44.0', 'labels-file', 'error unknown-start-flag'],
  ['example.com/app:2.44.0', 'labels-file', 'warning unknown-start-flag'],
  ['rayproject/ray:nightly', 'labels-file', ''],
  ['rayproject/ray:nightly', 'brand-new', 'warning unknown-start-flag'],
  ['rayproject/ray:nightly', 'taints', 'error unknown-start-flag'],
])('%s with `%s` gives "%s"', (image, flag, expected) => {
  expect(said([onImage(image, withParams({ [flag]: '/x' }))])).toBe(expected);
});

test('before KubeRay 1.7, `include-log-monitor` loses its value', () => {
  const objects = [rayCluster({ workers: withParams({ 'include-log-monitor': 'true' }) })];
  expect([said(objects), said(objects, { kuberayVersion: '1.6' })]).toEqual(['', 'error invalid-start-value']);
});

test('the head has its own ports and options', () => {
  const head = (params: Record<string, string>) => said([rayService({ head: withParams(params) })]);
  expect(head({ 'dashboard-agent-grpc-port': '6379' })).toBe('error ray-port-clash');
  expect(head({ address: 'redis:6379' })).toBe('warning misplaced-start-flag');
  expect(head({ 'include-dashboard': 'false' })).toBe('warning dashboard-unreachable');
});

describe('/dev/shm', () => {
  const worker = (bytes: number, container = {}) => ({
    ...withParams({ 'object-store-memory': String(bytes) }),
    limits: { cpu: '4', memory: undefined },
    container: { resources: { requests: { memory: '8G' } }, ...container },
  });

  test('is the memory request when there is no limit, and too small is fatal only above 10 GB', () => {
    const verdicts = [8e9, 1e10, 1e10 + 1].map((bytes) => saidOf(worker(bytes)));
    expect(verdicts).toEqual(['', 'warning unusable-object-store', 'error unusable-object-store']);
  });

  test('may be exceeded when slow storage is, or may be, allowed', () => {
    expect(saidOf(worker(2e10, { env: [{ name: 'RAY_OBJECT_STORE_ALLOW_SLOW_STORAGE', value: '1' }] }))).toBe('');
    expect(saidOf(worker(2e10, { envFrom: [{ configMapRef: { name: 'env' } }] }))).toBe(
      'warning unusable-object-store',
    );
  });
});

test.each<[Record<string, string>, string]>([
  [{ CPU: '500m', memory: '1Gi', 'nvidia.com/gpu': '1', slot: '2k' }, ''],
  [{ big_gpu: '1' }, 'warning misread-group-resource'],
  [{ cpu: '1', CPU: '2' }, 'warning misread-group-resource'],
  [{ object_store_memory: '1Gi' }, 'error invalid-ray-resource'],
  [{ slot: '-1' }, 'error invalid-ray-resource'],
])('group resources %j give "%s"', (resources, expected) => {
  expect(saidOf({ group: { resources } })).toBe(expected);
});

test.each([
  ['RAY_OVERRIDE_RESOURCES', 'error invalid-resources-json'],
  ['RAY_OVERRIDE_LABELS', 'error invalid-ray-labels'],
])('%s must be JSON', (name, expected) => {
  expect(saidOf({ container: { env: [{ name, value: 'a=1' }] } })).toBe(expected);
});

test('only the head takes a system config that sets anything', () => {
  const configured = withParams({ 'system-config': `'{"task_retry_delay_ms": 1}'` });
  expect(saidOf(configured)).toBe('error misplaced-start-flag');
  expect(saidOf(withParams({ 'system-config': '{}' }), { head: configured })).toBe('');
});

test('a fraction of a GPU on a node is rounded up', () => {
  expect(saidOf({ group: { resources: { GPU: '500m', CPU: '500m' } } })).toBe('warning misread-group-resource');
});

test('scripted probes need the dashboard of any head', () => {
  const cluster = rayCluster({ head: withParams({ 'include-dashboard': 'false' }) });
  expect(said([cluster], { kuberayVersion: '1.5' })).toBe('warning dashboard-unreachable');
  expect(said([cluster], { kuberayVersion: '1.6' })).toBe('');
});

test('an older worker may ignore a relative `temp-dir`', () => {
  expect(said([onImage('rayproject/ray:2.46.0', withParams({ 'temp-dir': 'ray' }))])).toBe(
    'warning invalid-start-value',
  );
});
