import { Testing } from 'cdk8s';
import { JaxJob, PyTorchJob, TensorFlowJob, XGBoostJob } from '../../../../src';
import { refusal, specOf } from '../../../support/constructs';
import { validateAgainstCrd } from '../../../support/crd-validator';
import { RACK, racks } from '../../../support/racks';

test.each([
  [PyTorchJob, 'pytorchReplicaSpecs', 'pytorch', { Master: 1, Worker: 2 }],
  [XGBoostJob, 'xgbReplicaSpecs', 'xgboost', { Master: 1, Worker: 2 }],
  [TensorFlowJob, 'tfReplicaSpecs', 'tensorflow', { Worker: 2 }],
  [JaxJob, 'jaxReplicaSpecs', 'jax', { Worker: 2 }],
])('%p has the roles and the container that its operator needs', (Job, field, container, counts) => {
  const { chart, shared, wholeHost, fit } = racks();
  const job = new Job(chart, 'train', { ...shared, workers: { ...wholeHost, replicas: 2 } });
  const roles = Object.entries<any>(specOf(job)[field]);
  expect(Object.fromEntries(roles.map(([name, { replicas }]) => [name, replicas]))).toEqual(counts);
  expect(new Set(roles.map(([, { template }]) => template.spec.containers[0].name))).toEqual(new Set([container]));
  expect(validateAgainstCrd(job.apiObject.toJson())).toEqual([]);
  fit();
});

test('GPUs by type, memory per CPU and shared memory', () => {
  const { chart, shared } = racks();
  const workers = { accelerator: 'A100', gpus: 2, cpu: 8, memoryPerCpu: '4Gi' };
  const job = new JaxJob(chart, 'train', { ...shared, sharedMemory: '8Gi', workers });
  expect(specOf(job).jaxReplicaSpecs.Worker.template.spec).toMatchObject({
    nodeSelector: { pool: 'a100' },
    containers: [
      { resources: { limits: { memory: '32Gi', 'nvidia.com/gpu': '2' } }, volumeMounts: [{ mountPath: '/dev/shm' }] },
    ],
    volumes: [{ emptyDir: { medium: 'Memory', sizeLimit: '8Gi' } }],
  });
});

test("a role's command takes the place of the job's command and arguments", () => {
  const { chart, shared } = racks();
  const job = new TensorFlowJob(chart, 'train', {
    ...shared,
    command: ['train'],
    args: ['-v'],
    workers: {},
    evaluator: { command: ['score'] },
  });
  const { Worker, Evaluator } = specOf(job).tfReplicaSpecs;
  expect(Worker.template.spec.containers[0]).toMatchObject({ command: ['train'], args: ['-v'] });
  expect(Evaluator.template.spec.containers[0]).not.toHaveProperty('args');
});

test('the master and workers can share a rack', () => {
  const { chart, shared, wholeHost, fit } = racks();
  new PyTorchJob(chart, 'train', { ...shared, colocate: RACK, workers: { ...wholeHost, replicas: 3 } });
  expect(new Set(fit().podSets.flatMap(({ domains }) => domains.map(({ values }) => values[0])))).toEqual(
    new Set(['#1']),
  );
});

test("TensorBoard reads the job's volumes, outside its queue", () => {
  const { chart, shared, wholeHost } = racks();
  const volumes = [{ volume: { name: 'runs', persistentVolumeClaim: { claimName: 'runs' } }, mountPath: '/runs' }];
  const tensorBoard = { logDir: '/runs/a b', pool: wholeHost.pool };
  const job = new PyTorchJob(chart, 'train', { ...shared, volumes, master: wholeHost, tensorBoard });
  const [deployment, service] = Testing.synth(chart).filter(({ metadata }) => metadata.name === 'train-tensorboard');
  expect(deployment.metadata.labels).toBeUndefined();
  expect(deployment.spec.template.spec.containers[0]).toMatchObject({
    image: expect.stringContaining('tensorflow'),
    command: expect.arrayContaining(['--logdir=/runs/a b']),
    volumeMounts: [{ mountPath: '/runs' }],
  });
  expect(service.spec.selector).toEqual(deployment.spec.template.metadata.labels);
  expect(job.tensorBoardAddress).toBe('http://train-tensorboard.ml.svc:6006');
});

test.each([
  ['`workers.image` is required', { image: undefined }],
  ['which no pool has', { workers: { accelerator: 'H100', gpus: 1 } }],
  ['`master.replicas` is not a known prop', { master: { replicas: 2 } as never }],
])('%s', (phrase, props) => {
  const { chart, shared } = racks();
  expect(refusal(() => new PyTorchJob(chart, 'train', { ...shared, workers: {}, ...props })).message).toContain(phrase);
});
