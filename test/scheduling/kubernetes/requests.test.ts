import type { PodSpec } from '../../../src/imports/types';
import { podLimits, podRequests } from '../../../src/scheduling/kubernetes/requests';
import { formatResources } from '../../../src/scheduling/model/resources';

const cpu = (amount: number | string, side = 'requests') => ({ name: 'c', resources: { [side]: { cpu: amount } } });
const sidecar = (amount: number) => ({ ...cpu(amount), restartPolicy: 'Always' });

test.each<[string, PodSpec, string]>([
  ['containers add up', { containers: [cpu(1), cpu('500m')] }, '1500m'],
  ['a limit stands in', { containers: [cpu(2, 'limits')] }, '2'],
  [
    'an explicit zero stays',
    { containers: [{ name: 'c', resources: { requests: { cpu: 0 }, limits: { cpu: 2 } } }] },
    '0',
  ],
  ['amounts round up', { containers: [cpu('1.3333')] }, '1334m'],
  ['an init container is a floor', { containers: [cpu(1)], initContainers: [cpu(3), cpu(2)] }, '3'],
  ['a sidecar runs beside later init containers', { containers: [cpu(1)], initContainers: [sidecar(2), cpu(3)] }, '5'],
  ['but not beside earlier ones', { containers: [cpu(2)], initContainers: [cpu(3), sidecar(2)] }, '4'],
  ['a pod-level request replaces the total', { containers: [cpu(1)], resources: { requests: { cpu: 6 } } }, '6'],
  ['a pod-level limit yields to containers', { containers: [cpu(1)], resources: { limits: { cpu: 6 } } }, '1'],
  ['and is the request without them', { containers: [{ name: 'c' }], resources: { limits: { cpu: 6 } } }, '6'],
  ['overhead is added', { containers: [cpu(1)], overhead: { cpu: '250m' } }, '1250m'],
])('%s', (_, pod, expected) => {
  expect(formatResources(podRequests(pod))).toEqual({ cpu: expected });
});

test('overhead counts only towards a limit that is set', () => {
  const pod = { containers: [cpu(1, 'limits')], overhead: { cpu: '250m', memory: '1Gi' } };
  expect(formatResources(podLimits(pod))).toEqual({ cpu: '1250m' });
});
