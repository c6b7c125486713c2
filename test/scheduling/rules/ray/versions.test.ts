import { type GroupParts, rayCluster } from '../../../../src/scheduling/rules/examples';
import { AUTOSCALING, withParams } from '../../../../src/scheduling/rules/ray/shared';
import { onImage, said, saidOf } from './support';

test.each([
  ['rayproject/ray:2.56.0', 'docker.io/rayproject/ray:2.56.0-gpu', ''],
  ['rayproject/ray:2.46.0', 'rayproject/ray-ml:2.46.0.0e19ea-py39-gpu', ''],
  ['example.com/app:1.0.0', 'example.com/app:2.0.0', ''],
  ['rayproject/ray:2.56.0', 'rayproject/ray:2.56.1', 'error mixed-ray-images'],
  ['rayproject/ray:2.56.0-py311', 'rayproject/ray-llm:2.56.0-py312-cu130', 'error mixed-ray-images'],
  ['rayproject/ray:2.46.0', 'rayproject/ray:2.46.0-py311', 'error mixed-ray-images'],
  ['rayproject/ray:2.56.0', 'rayproject/ray:2.56.0-py311', 'warning mixed-ray-images'],
  ['rayproject/ray:2.56.0', 'rayproject/ray', 'warning mixed-ray-images'],
  ['rayproject/ray:2.56.0', 'mirror.example.com/rayproject/ray:2.55.0', 'warning mixed-ray-images'],
  ['rayproject/ray:2.56.0', 'rayproject/ray:2.55.0@sha256:abc', 'warning mixed-ray-images'],
])('a head on %s and workers on %s give "%s"', (head, image, expected) => {
  expect(
    saidOf({ container: { image } }, { cluster: { rayVersion: undefined }, head: { container: { image: head } } }),
  ).toBe(expected);
});

test('`rayVersion` may differ from the image in its patch number', () => {
  expect(saidOf({}, { cluster: { rayVersion: '2.56.1' } })).toBe('');
});

test('token authentication is judged by the image', () => {
  const cluster = onImage('rayproject/ray:2.50.0', {}, { rayVersion: '2.52.0', authOptions: { mode: 'token' } });
  expect(said([cluster])).toBe('warning misstated-ray-version, warning ray-too-old');
});

test('labels on an old Ray are only doubted when the image is not official', () => {
  expect(said([onImage('example.com/app:2.44.0', { group: { labels: { a: 'b' } } })])).toBe(
    'warning invalid-ray-labels',
  );
});

describe('the autoscaler', () => {
  const requestOnly = { limits: { cpu: undefined }, container: { resources: { requests: { cpu: '1' } } } };

  test.each<[GroupParts, string]>([
    [requestOnly, ''],
    [{ limits: { 'google.com/tpu': '4' } }, ''],
    [withParams({ resources: '"{\\"a\\": 1}"' }), ''],
    [withParams({ 'num-cpus': '$CPUS' }), 'warning autoscaler-crash'],
    [withParams({ resources: `'{"a": 1.0}'` }), 'warning autoscaler-crash'],
    [withParams({ 'num-cpus': '500m' }), 'error invalid-start-value'],
    [{ limits: { 'aws.amazon.com/neuroncore': '2' } }, 'warning invisible-to-autoscaler'],
    [{ group: { resources: { cpu: '4' } } }, 'warning invisible-to-autoscaler'],
    [{ group: { resources: { 'nvidia.com/gpu': '1' } } }, 'warning invisible-to-autoscaler'],
    [
      { ...withParams({ resources: '"{\\"a\\": 1}"' }), limits: { 'nvidia.com/gpu': '1' } },
      'warning uncounted-accelerator',
    ],
  ])('on %j gives "%s"', (workers, expected) => expect(saidOf(workers, AUTOSCALING)).toBe(expected));

  test('needs worker groups', () => {
    expect(said([rayCluster({ cluster: { enableInTreeAutoscaling: true, workerGroupSpecs: undefined } })])).toBe(
      'warning autoscaler-crash',
    );
  });

  test('of an old Ray reads no requests', () => {
    expect(said([onImage('rayproject/ray:2.40.0', requestOnly, AUTOSCALING.cluster)])).toBe('warning autoscaler-crash');
  });

  test('matters only when it is on', () => {
    expect(saidOf({ limits: { cpu: undefined, 'nvidia.com/mig-1g.10gb': '1' } })).toBe('');
  });
});
