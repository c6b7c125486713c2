import { object, QUEUED, rayJob } from '../../../src/scheduling/rules/examples';
import { queuedCluster, standardQueue } from '../../../src/scheduling/rules/kueue/examples';
import { errorRules, errorsOf, findingsOf } from '../../support/findings';
import { admit, assignmentsOf, cpuQueue, GPU, workers } from './support';

const limitRange = (...limits: object[]) => object('v1', 'LimitRange', 'limits', { spec: { limits } });
const headOnly = (head: object, cluster = {}) => queuedCluster({ head, cluster, workers: [] });

describe('the CPUs that a pod is charged', () => {
  const init = { name: 'init', image: 'busybox', resources: { limits: { cpu: '3' } } };
  const runtime = object('node.k8s.io/v1', 'RuntimeClass', 'kata', {
    handler: 'kata',
    overhead: { podFixed: { cpu: '1' } },
  });
  test.each([
    ['its limit', [headOnly({})], 1],
    ['an init container', [headOnly({ pod: { initContainers: [init] } })], 3],
    ['a sidecar', [headOnly({ pod: { initContainers: [{ ...init, restartPolicy: 'Always' }] } })], 4],
    ['overhead', [runtime, headOnly({ pod: { runtimeClassName: 'kata' } })], 2],
    ['a pod-level limit', [headOnly({ pod: { resources: { limits: { cpu: '6' } } } })], 6],
    [
      'a default request, ahead of its limit',
      [limitRange({ type: 'Container', defaultRequest: { cpu: '500m' } }), headOnly({})],
      0.5,
    ],
  ])('%s', (_, objects, cpus) => {
    expect(assignmentsOf([...cpuQueue({ a: 12 }), ...objects])[0]!.ceiling!.pods).toBe(12 / cpus);
  });
});

describe('uncovered resources', () => {
  test('one error names them all, and who asks', () => {
    const cluster = queuedCluster({
      head: { limits: { 'ephemeral-storage': '1Gi' } },
      workers: { limits: { 'ephemeral-storage': '1Gi', [GPU]: 1 } },
    });
    const [error, ...others] = errorsOf([...standardQueue(), cluster]);
    expect(others).toEqual([]);
    expect(error!.path).toBe('spec.headGroupSpec.template.spec.containers[0].resources.limits.ephemeral-storage');
    expect(error!.notes).toContain('`nvidia.com/gpu` is requested by `workers`');
  });

  test.each([
    ['a request of zero', workers(1, { limits: { [GPU]: 0 } })],
    ['a group with no replicas', workers(0, { limits: { [GPU]: 1 } })],
  ])('%s is let through', (_, group) => {
    expect(admit([...standardQueue(), queuedCluster({ workers: group })]).status).toBe('admitted');
  });

  test('one that a DeviceClass provides is not judged', () => {
    const devices = object('resource.k8s.io/v1', 'DeviceClass', 'gpu', { spec: { extendedResourceName: GPU } });
    expect(admit([devices, ...standardQueue(), queuedCluster({ workers: { limits: { [GPU]: 1 } } })]).status).toBe(
      'unknown',
    );
  });
});

test("a default request can fall below the namespace's minimum for a pod", () => {
  const limits = limitRange(
    { type: 'Container', defaultRequest: { cpu: '100m' } },
    { type: 'Pod', min: { cpu: '500m' } },
  );
  expect(errorRules([limits, ...standardQueue(), headOnly({})])).toEqual(['inadmissible-request']);
});

test('a PriorityClass may be elsewhere, but a WorkloadPriorityClass is not one', () => {
  const job = rayJob({ metadata: QUEUED, head: { pod: { priorityClassName: 'urgent' } } });
  const urgent = object('kueue.x-k8s.io/v1beta2', 'WorkloadPriorityClass', 'urgent', { value: 1 });
  const rule = 'missing-workload-priority-class';
  expect(findingsOf(rule, [...standardQueue(), job])).toEqual([]);
  expect(findingsOf(rule, [urgent, ...standardQueue(), job])).toMatchObject([{ severity: 'warning' }]);
});
