import { formatPath } from '../../../../src/scheduling/model/field';
import {
  patching,
  replicatedJob,
  runtime,
  trainerJob,
  trainingJob,
  trainJob,
} from '../../../../src/scheduling/rules/workloads/examples';
import { sizesOf, workloadIn } from '../../../support/workloads';

describe('the Training Operator', () => {
  test('Kueue counts the roles that it knows, in its own order', () => {
    const roles = { ps: {}, Evaluator: {}, Worker: { replicas: 3 }, Chief: { replicas: undefined } };
    const { podSets, queueing } = workloadIn(trainingJob('TFJob', roles));
    expect(sizesOf(podSets)).toEqual(['Chief 1', 'Worker 3', 'Evaluator 1', 'ps 1']);
    expect(sizesOf(queueing?.podSets)).toEqual(['chief 1', 'worker 3', 'evaluator 1']);
  });

  test('a PyTorch worker waits for its master in a container that Kueue does not count', () => {
    const { podSets, queueing } = workloadIn(trainingJob('PyTorchJob', { Master: {}, Worker: {} }));
    expect(podSets.map(({ template }) => template.value.spec?.initContainers?.[0]?.name)).toEqual([
      undefined,
      'init-pytorch',
    ]);
    expect(queueing?.podSets[1]?.template.value.spec?.initContainers).toBeUndefined();
  });

  test.each([
    ['PyTorchJob', 'Worker', undefined, 'OnFailure', 23456],
    ['TFJob', 'Worker', 'ExitCode', 'Never', 2222],
    ['XGBoostJob', 'Master', 'Always', 'Always', 9999],
    ['JAXJob', 'Worker', undefined, 'Never', 6666],
  ] as const)('a %s gets its port and restart policy', (kind, role, given, restartPolicy, containerPort) => {
    const [pods] = workloadIn(trainingJob(kind, { [role]: { restartPolicy: given } })).podSets;
    expect(pods?.template.value.spec).toMatchObject({ restartPolicy, containers: [{ ports: [{ containerPort }] }] });
    expect(pods?.template.value.spec?.initContainers).toBeUndefined();
  });
});

describe('TrainJob', () => {
  const mpi = (runLauncherAsNode: boolean) =>
    runtime([trainerJob({ name: 'launcher' }), replicatedJob('node')], {
      mlPolicy: { torch: undefined, mpi: { runLauncherAsNode } },
    });

  test.each([
    [runtime(undefined, { mlPolicy: { numNodes: 3 } }), undefined, ['node 3']],
    [runtime([replicatedJob('setup'), trainerJob()]), 5, ['setup 1', 'node 5']],
    [mpi(false), 5, ['launcher 1', 'node 5']],
    [mpi(true), 5, ['launcher 1', 'node 4']],
  ])('has the nodes that it, or else its runtime, asks for (%#)', (own, numNodes, sizes) => {
    expect(sizesOf(workloadIn(own, trainJob({ spec: { trainer: { numNodes } } })).queueing?.podSets)).toEqual(sizes);
  });

  test('replaces resources, and merges patches', () => {
    const resourcesPerNode = { requests: { cpu: '8' } };
    const patch = {
      nodeSelector: { pool: 'gpu' },
      containers: [{ name: 'node', volumeMounts: [{ name: 'b', mountPath: '/b' }] }],
      volumes: [{ name: 'b', emptyDir: {} }],
    };
    const [pods] = workloadIn(
      runtime(),
      trainJob({ spec: { trainer: { resourcesPerNode }, ...patching('node', patch) } }),
    ).podSets;
    expect(pods?.template.value.spec).toMatchObject(patch);
    expect(pods?.template.value.spec?.containers[0]?.image).toBeDefined();
    expect(pods?.template.value.spec?.containers[0]?.resources).toEqual(resourcesPerNode);
  });

  test('points at its own fields', () => {
    const { podSets } = workloadIn(runtime(), trainJob());
    const fields = podSets.flatMap(({ template, countField }) => [template.at('spec', 'tolerations'), countField]);
    expect(fields.map(({ path }) => formatPath(path))).toEqual(['spec.runtimeRef', 'spec.trainer.numNodes']);
  });

  test.each([
    ['not in view', [trainJob()]],
    ['podTemplateOverrides', [runtime(), trainJob({ spec: { podTemplateOverrides: [{}] } })]],
  ])('has unknown pods: %s', (reason, objects) => {
    const { podSets, unchecked } = workloadIn(...objects);
    expect([podSets, unchecked]).toEqual([[], [expect.stringContaining(reason)]]);
  });
});
