import { batchPipelineDemands, replicasNeeded, totalResources } from '../../../../src/scheduling/ray/demands/sizing';

const pipeline = batchPipelineDemands({ concurrency: 4, threads: 2, cpus: 1, memory: '1Gi' });

test('a pipeline of 4 appliers with 2 threads comes to 8.6 CPUs and 8.125Gi', () => {
  expect(totalResources(pipeline)).toEqual({ CPU: 8.6, memory: 8.125 * 2 ** 30 });
});

test.each([
  [{ cpu: 9, memory: '9Gi' }, 1],
  [{ cpu: 9, memory: '8Gi' }, 2],
  [{ cpu: 3, memory: '8Gi' }, 4],
  [{ cpu: '1500m', memory: '8Gi' }, 5],
])('it needs, of %j, %i', (shape, replicas) => expect(replicasNeeded(pipeline, shape)).toEqual({ replicas }));

test('what fits no worker is named', () => {
  expect(replicasNeeded(pipeline, { cpu: 1, memory: '8Gi' })).toEqual({ reason: expect.stringContaining('`applier`') });
});

test('GPU fractions do not span devices, and plain actors hold no CPU', () => {
  const shape = { cpu: 8, memory: '8Gi', gpus: 2 };
  expect(replicasNeeded({ actors: [{ name: 'a', count: 3, gpus: 0.6, accelerator: 'L4' }] }, shape)).toEqual({
    replicas: 2,
  });
  expect(replicasNeeded({ actors: [{ name: 'a', count: 100 }] }, shape)).toEqual({ replicas: 1 });
  expect(replicasNeeded({}, shape)).toEqual({ replicas: 0 });
});
