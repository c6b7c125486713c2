import type { RayClusterView } from '../../kuberay/cluster';
import { entryOf, type Labels } from '../../model/labels';
import { defaultLabels, podLabels } from '../../readers/ray/pods';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

const NAME = 'app.kubernetes.io/name';
const CREATED_BY = 'app.kubernetes.io/created-by';

export const unselectedHeadPod = defineRule({
  id: 'unselected-head-pod',
  severity: 'warning',
  stage: 'advice',
  summary: 'A label of the head pod takes it out of its own Service.',
  explanation: `The head Service selects by \`ray.io/identifier\`, \`${CREATED_BY}\` and
\`${NAME}\`, yet the operator lets a manifest change these on the pod. The Service then has no
endpoints, and workers, jobs and clients never reach the head. A cluster's own Service follows \`${NAME}\`
in the head's template, but the stable \`<rayservice>-head-svc\` does not.`,
  example: () => ({
    bad: [rayCluster({ head: { metadata: { labels: { [CREATED_BY]: 'platform' } } } })],
    good: [rayCluster({ head: { metadata: { labels: { 'app.kubernetes.io/part-of': 'platform' } } } })],
  }),
  check: eachCluster((cluster) => {
    const { head, service, manifest } = cluster;
    const labels = podLabels(cluster, head);
    return Object.entries(selectorOf(cluster)).flatMap(([key, value]) =>
      fault(
        labels[key] !== value && (head.spec.at('labels', key).present() ?? head.template.at('metadata', 'labels', key)),
        `the head's label \`${key}\` leaves ${service ? `\`${manifest.name}-head-svc\`` : 'the head Service'} with no endpoints`,
        'remove it, or use a label of your own',
      ),
    );
  }),
});

function selectorOf(cluster: RayClusterView): Labels {
  const selector = defaultLabels(cluster, cluster.head);
  const ownName = cluster.service ? undefined : entryOf(cluster.head.template.value.metadata?.labels, NAME);
  return ownName === undefined ? selector : { ...selector, [NAME]: ownName };
}
