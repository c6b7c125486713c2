import { podTemplate } from '../../../../src/scheduling/rules/examples';
import { jobSet, leaderWorkerSet, replicatedJob } from '../../../../src/scheduling/rules/workloads/examples';
import { sizesOf, workloadIn } from '../../../support/workloads';

describe('JobSet', () => {
  const after = (name: string, on: string, status: string) =>
    replicatedJob(name, { fields: { dependsOn: [{ name: on, status }] } });

  test('has a pod set for each replicated job', () => {
    const workers = replicatedJob('workers', { fields: { replicas: 3 }, spec: { parallelism: 4, completions: 2 } });
    const { podSets, queueing, phases } = workloadIn(jobSet([replicatedJob('driver'), workers]));
    expect(sizesOf(queueing?.podSets)).toEqual(['driver 1', 'workers 6']);
    expect(podSets[1]?.podsPerReplica).toBe(2);
    expect(podSets[1]?.template.value).toMatchObject({
      metadata: { labels: { 'jobset.sigs.k8s.io/replicatedjob-name': 'workers' } },
      spec: { restartPolicy: 'OnFailure' },
    });
    expect(phases).toBeUndefined();
  });

  test('runs a job after those that it waits to complete, and beside those that it waits to be ready', () => {
    const dependsOn = [
      { name: 'store', status: 'Ready' },
      { name: 'load', status: 'Complete' },
    ];
    const jobs = [
      replicatedJob('store'),
      after('load', 'store', 'Ready'),
      replicatedJob('train', { fields: { dependsOn } }),
    ];
    const { phases, queueing } = workloadIn(jobSet(jobs));
    expect(phases?.map((phase) => sizesOf(phase))).toEqual([
      ['store 1', 'load 1'],
      ['store 1', 'train 1'],
    ]);
    expect(queueing?.podSets).toHaveLength(3);
  });

  test('adds a shared claim to the pods that mount it', () => {
    const container = { volumeMounts: [{ name: 'data', mountPath: '/data' }] };
    const spec = { volumeClaimPolicies: [{ templates: [{ metadata: { name: 'data' } }] }] };
    const { podSets } = workloadIn(
      jobSet([replicatedJob('a', { template: { container } }), replicatedJob('b')], { spec }),
    );
    expect(podSets.map(({ template }) => template.value.spec?.volumes?.map(({ name }) => name))).toEqual([
      ['data'],
      undefined,
    ]);
  });

  test('leaves exclusive placement unchecked', () => {
    const metadata = { annotations: { 'alpha.jobset.sigs.k8s.io/exclusive-topology': 'rack' } };
    expect(workloadIn(jobSet(undefined, { metadata })).unchecked).toEqual([
      expect.stringContaining('exclusive-topology'),
    ]);
  });
});

describe('LeaderWorkerSet', () => {
  test.each([
    [{}, ['main 4']],
    [{ leaderTemplate: podTemplate() }, ['leader 1', 'worker 3']],
    [{ leaderTemplate: podTemplate(), size: undefined }, ['leader 1', 'worker 0']],
  ])('each group is a copy (%#)', (group, sizes) => {
    const workload = workloadIn(leaderWorkerSet({ spec: { replicas: 5 }, group }));
    expect(sizesOf(workload.queueing?.podSets)).toEqual(sizes);
    expect(workload).toMatchObject({ copies: 5, finishes: false });
  });

  test.each([
    [1, 0],
    [2, 1],
  ])('with %d groups, affinity within a group leaves %d things unchecked', (replicas, unchecked) => {
    const term = { topologyKey: 'rack', labelSelector: {}, matchLabelKeys: ['leaderworkerset.sigs.k8s.io/group-key'] };
    const pod = { affinity: { podAffinity: { requiredDuringSchedulingIgnoredDuringExecution: [term] } } };
    expect(workloadIn(leaderWorkerSet({ spec: { replicas }, template: { pod } })).unchecked).toHaveLength(unchecked);
  });

  test('leaves exclusive placement unchecked', () => {
    const metadata = { annotations: { 'leaderworkerset.sigs.k8s.io/exclusive-topology': 'rack' } };
    expect(workloadIn(leaderWorkerSet({ metadata })).unchecked).toEqual([
      expect.stringContaining('exclusive-topology'),
    ]);
  });
});
