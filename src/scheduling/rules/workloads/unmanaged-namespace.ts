import { EXEMPT_NAMESPACES, kueueLabel, QUEUE_LABEL } from '../../kueue/queue-name';
import { workloadsOf } from '../../readers';
import { QUEUED } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { job } from './examples';
import { each } from './views';

export const unmanagedNamespace = defineRule({
  id: 'unmanaged-namespace',
  severity: 'warning',
  stage: 'queue',
  summary: 'A workload names a queue in a namespace that Kueue leaves alone.',
  explanation: `As it ships, Kueue does not manage \`kube-system\` or \`kueue-system\`. A workload there starts at
once and is charged to no quota, whatever its label says. One that was created suspended is never resumed.`,
  example: () => {
    const objects = (namespace: string): object[] => [job({ metadata: { ...QUEUED, namespace } })];
    return { bad: objects('kube-system'), good: objects('ml') };
  },
  check: each(workloadsOf, (workload) => {
    const { namespace } = workload.manifest;
    return fault(
      EXEMPT_NAMESPACES.includes(namespace) && kueueLabel(workload, QUEUE_LABEL).present(),
      `Kueue does not queue workloads in \`${namespace}\``,
      'move it to another namespace, or remove the label',
    );
  }),
});
