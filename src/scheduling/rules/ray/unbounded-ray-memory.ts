import { describeGroup } from '../../kuberay/cluster';
import { defineRule } from '../rule';
import { AUTOSCALING, eachStart, workersExample } from './shared';

export const unboundedRayMemory = defineRule({
  id: 'unbounded-ray-memory',
  severity: 'warning',
  stage: 'ray',
  summary: "The autoscaler plans with a group's memory request, while its nodes claim the whole machine.",
  explanation: `KubeRay tells Ray only of a memory limit. With a request alone, a node offers all the free memory of the
machine to tasks and sizes its object store by that, while the autoscaler counts on the request.`,
  example: () =>
    workersExample(
      { container: { resources: { requests: { memory: '4Gi' } } }, limits: { memory: undefined } },
      {},
      AUTOSCALING,
    ),
  check: eachStart(function* ({ cluster, group, mode, options }) {
    const at = group.container.at('resources', 'requests', 'memory').present();
    if (!cluster.autoscaling || group.isHead || mode !== 'generated' || !at || options.has('memory')) return;
    const message = `${describeGroup(group)} has a memory request but no limit, so Ray and its autoscaler count different amounts`;
    yield { at, message, help: 'set a memory limit equal to the request' };
  }),
});
