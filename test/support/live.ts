// Objects as a cluster lists them, around a RayCluster `demo` with one worker.
import { object } from '../../src/scheduling/rules/examples';

export const conditions = (...list: [type: string, status: string, reason?: string, message?: string][]) => ({
  conditions: list.map(([type, status, reason, message]) => ({ type, status, reason, message })),
});

export const ownedBy = (kind: string, name = 'demo') => ({ ownerReferences: [{ kind, name }] });
export const READY = { phase: 'Running', ...conditions(['Ready', 'True']) };
export const UNSCHEDULABLE = {
  phase: 'Pending',
  ...conditions(['PodScheduled', 'False', 'Unschedulable', '0/1 nodes are available']),
};

export function pod(name: string, status: object = READY, { cluster = 'demo', spec = {}, metadata = {} } = {}) {
  const [type, group] = name === 'head' ? ['head', 'headgroup'] : ['worker', 'workers'];
  const labels = { 'ray.io/cluster': cluster, 'ray.io/node-type': type, 'ray.io/group': group };
  return object('v1', 'Pod', name, { metadata: { labels, ...metadata }, spec, status });
}

export function waitingOn(reason: string, { message = '', restartCount = 0, list = 'containerStatuses' } = {}) {
  return {
    phase: 'Pending',
    [list]: [{ name: 'ray', image: 'ray:x', restartCount, state: { waiting: { reason, message } } }],
  };
}

export function event(reason: string, message: string, about: object = {}) {
  const involvedObject = { kind: 'RayCluster', name: 'demo', ...about };
  return object('v1', 'Event', reason, { type: 'Warning', reason, message, involvedObject });
}

export function kueueWorkload(status: object, spec: object = {}) {
  const fields = { metadata: ownedBy('RayCluster'), spec: { queueName: 'team', ...spec }, status };
  return object('kueue.x-k8s.io/v1beta2', 'Workload', 'raycluster-demo', fields);
}

export const HEAD_SERVICE = object('v1', 'Service', 'demo-head-svc', {
  metadata: ownedBy('RayCluster'),
  spec: { ports: [{ name: 'dashboard', port: 8265 }] },
});
