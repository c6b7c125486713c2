import { formatPath } from '../../../../src/scheduling/model/field';
import { QUEUED } from '../../../../src/scheduling/rules/examples';
import { controller, cronJob, job, pod } from '../../../../src/scheduling/rules/workloads/examples';
import { checked } from '../../../support/findings';
import { sizesOf, workloadIn } from '../../../support/workloads';

describe('Job', () => {
  test.each([
    [{}, 1, 'spec.parallelism'],
    [{ completions: 9 }, 1, 'spec.parallelism'],
    [{ parallelism: 4 }, 4, 'spec.parallelism'],
    [{ parallelism: 4, completions: 2 }, 2, 'spec.completions'],
    [{ parallelism: 2147483647 }, 2147483647, 'spec.parallelism'],
  ])('%j runs %d pods at once', (spec, count, path) => {
    const { podSets, queueing } = workloadIn(job({ spec }));
    expect(sizesOf(queueing?.podSets)).toEqual([`main ${count}`]);
    expect(podSets.map(({ countField }) => formatPath(countField.path))).toEqual([path]);
  });

  test('may be admitted in part', () => {
    const metadata = { annotations: { 'kueue.x-k8s.io/job-min-parallelism': '2' } };
    expect(workloadIn(job({ metadata, spec: { parallelism: 5 } })).queueing?.podSets[0]?.minCount).toBe(2);
  });

  test('labels its pods with its name', () => {
    expect(workloadIn(job()).podSets[0]?.template.value.metadata?.labels).toMatchObject({ 'job-name': 'demo' });
  });

  test.each([
    ['kubernetes.io/job-controller', false],
    ['kueue.x-k8s.io/multikueue', true],
  ])('managed by %s is placed elsewhere: %s', (managedBy, elsewhere) => {
    expect(workloadIn(job({ spec: { managedBy } })).placedElsewhere).toBe(elsewhere);
  });

  test('loses only the constraints that tell its pods apart', () => {
    const term = (key: string) => ({ topologyKey: 'zone', labelSelector: { matchLabels: { [key]: '0' } } });
    const terms = [term('app'), term('batch.kubernetes.io/job-completion-index')];
    const affinity = { podAntiAffinity: { requiredDuringSchedulingIgnoredDuringExecution: terms } };
    const { podSets, unchecked } = workloadIn(job({ template: { pod: { affinity } } }));
    expect(podSets[0]?.template.value.spec?.affinity?.podAntiAffinity).toEqual({
      requiredDuringSchedulingIgnoredDuringExecution: [term('app')],
    });
    expect(unchecked).toEqual([expect.stringContaining('job-completion-index')]);
  });
});

test('a CronJob is queued by the labels of its job template', () => {
  const { queueing, suspended } = workloadIn(cronJob({ spec: { suspend: true, jobTemplate: { metadata: QUEUED } } }));
  expect(queueing?.metadata.value).toEqual(QUEUED);
  expect(suspended).toBe(true);
});

test('each pod of a Deployment is a copy, queued by its own label if the Deployment has none', () => {
  const workload = workloadIn(controller('Deployment', { spec: { replicas: 3 }, template: { metadata: QUEUED } }));
  expect(workload).toMatchObject({ copies: 3, finishes: false, unchecked: [] });
  expect(sizesOf(workload.podSets)).toEqual(['main 1']);
  expect(workload.queueing?.metadata.path).toEqual(['spec', 'template', 'metadata']);
});

describe('StatefulSet', () => {
  test('is one group, with a volume for each claim', () => {
    const claim = {
      metadata: { name: 'data' },
      spec: { accessModes: ['ReadWriteOnce'], resources: { requests: { storage: '1Gi' } } },
    };
    const { podSets, copies } = workloadIn(
      controller('StatefulSet', { spec: { replicas: 3, volumeClaimTemplates: [claim] } }),
    );
    expect([copies, ...sizesOf(podSets)]).toEqual([1, 'main 3']);
    expect(podSets[0]?.template.value.spec?.volumes).toEqual([
      { name: 'data', persistentVolumeClaim: { claimName: 'data-demo-0' } },
    ]);
  });

  test('is no group when only its pods name a queue', () => {
    const { podSets, copies } = workloadIn(
      controller('StatefulSet', { spec: { replicas: 3 }, template: { metadata: QUEUED } }),
    );
    expect([copies, ...sizesOf(podSets)]).toEqual([3, 'main 1']);
  });
});

describe('an export from a cluster', () => {
  const ownedBy = (apiVersion: string, kind: string) => ({
    ownerReferences: [{ apiVersion, kind, name: 'owner', uid: '1', controller: true }],
  });

  test.each([
    ['a pod of a ReplicaSet', pod('a', { metadata: ownedBy('apps/v1', 'ReplicaSet') }), 0],
    ['a pod of a RayCluster', pod('a', { metadata: ownedBy('ray.io/v1', 'RayCluster') }), 0],
    ['a Job of a JobSet', job({ metadata: ownedBy('jobset.x-k8s.io/v1alpha2', 'JobSet') }), 0],
    ['a pod that has finished', { ...pod('a'), status: { phase: 'Succeeded' } }, 0],
    ['a pod that runs', { ...pod('a'), status: { phase: 'Running' } }, 1],
    ['a pod of an unknown controller', pod('a', { metadata: ownedBy('argoproj.io/v1alpha1', 'Workflow') }), 1],
  ])('counts %s once', (_, object, workloads) => {
    const report = checked([object]);
    expect(report.diagnostics).toEqual([]);
    expect(report.workloads).toHaveLength(workloads);
  });
});
