import { validateAgainstCrd } from './crd-validator';

const cluster = (container: object) => ({
  apiVersion: 'ray.io/v1',
  kind: 'RayCluster',
  metadata: { name: 'demo' },
  spec: {
    headGroupSpec: { template: { spec: { containers: [{ name: 'ray', ...container }] } } },
    workerGroupSpecs: [{ groupName: 'cpu', template: {} }],
  },
});

test('passes an object that leaves out required fields that have defaults', () => {
  expect(validateAgainstCrd(cluster({}))).toEqual([]);
});

test.each([
  [{ imag: 'ray' }, 'additional properties imag'],
  [{ resources: { limits: { cpu: 0.5 } } }, 'limits/cpu'],
  [{ ports: [{ containerPort: 2 ** 31 }] }, 'int32'],
  [{ ports: [{ containerPort: 80 }, { containerPort: 80, protocol: 'TCP' }] }, 'list-type'],
])('refuses %j', (container, fault) => {
  expect(validateAgainstCrd(cluster(container)).join()).toContain(fault);
});

test('refuses a version that no CRD serves, and has no view on other groups', () => {
  expect(validateAgainstCrd({ ...cluster({}), apiVersion: 'ray.io/v2' })).toHaveLength(1);
  expect(validateAgainstCrd({ apiVersion: 'v1', kind: 'Namespace' })).toEqual([]);
});
