import { App, Size } from 'cdk8s';
import { batchPipelineDemands, ComputeTemplate, replicasNeeded, totalResources } from '../../../src';
import { refusal } from '../../support/constructs';

const pipeline = batchPipelineDemands({ concurrency: 4, threads: 2, cpus: 1, memory: Size.gibibytes(1) });

test('a batch pipeline adds writers, a driver and a tracker to its appliers', () => {
  expect(totalResources(pipeline)).toEqual({ CPU: 8.6, memory: 8.125 * 2 ** 30 });
});

test('replicas follow from the demands and a compute template', () => {
  expect(replicasNeeded(pipeline, new ComputeTemplate(new App(), 'small', { cpu: 4, memoryPerCpu: '2Gi' }))).toBe(3);
  expect(replicasNeeded(pipeline, { cpu: 9, memory: '9Gi' })).toBe(1);
});

test("accelerators count under Ray's name for them", () => {
  expect(replicasNeeded({ actors: [{ name: 'a', count: 5, gpus: 1 }] }, { cpu: 8, gpus: 2 })).toBe(3);
  const tpus = { tasks: [{ name: 'a', count: 2, rayResources: { TPU: 4 } }] };
  expect(replicasNeeded(tpus, { gpus: 4, gpuResource: 'google.com/tpu' })).toBe(2);
});

test('a demand that is larger than one worker is named', () => {
  expect(refusal(() => replicasNeeded(pipeline, { cpu: 1 })).message).toContain('`applier` does not fit');
});
