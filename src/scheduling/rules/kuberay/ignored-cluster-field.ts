import type { RayClusterView, RayGroup } from '../../kuberay/cluster';
import { type GeneratedService, generatedServicesOf } from '../../kuberay/services';
import type { Finding } from '../../model/finding';
import { podLabels } from '../../readers/ray/pods';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster, nonEmpty } from './checks';

const OWN_LABELS = ['ray.io/cluster', 'ray.io/node-type', 'ray.io/group'];

export const ignoredClusterField = defineRule({
  id: 'ignored-cluster-field',
  severity: 'warning',
  stage: 'advice',
  summary: 'A field of a cluster is accepted, but overwritten or never read.',
  explanation: `The operator sets the pod labels \`ray.io/cluster\`, \`ray.io/node-type\` and \`ray.io/group\`, and
the selector and namespace of its Services, whatever the manifest says. It reads \`ingressOptions\` only with
\`enableIngress\`, and \`authOptions.secretName\` only with \`mode: token\`.`,
  example: () => ({
    bad: [rayCluster({ cluster: { authOptions: { secretName: 'ray-token' } } })],
    good: [rayCluster({ cluster: { authOptions: { secretName: 'ray-token', mode: 'token' } } })],
  }),
  check: eachCluster(function* (cluster, target) {
    const { spec, head } = cluster;
    const auth = spec.get('authOptions');
    yield* fault(
      auth.value?.mode !== 'token' && nonEmpty(auth.get('secretName')),
      '`secretName` does nothing, because authentication is off',
      'set `authOptions.mode: token`',
    );
    yield* fault(
      !head.spec.value.enableIngress && nonEmpty(head.spec.get('ingressOptions')),
      '`ingressOptions` do nothing without `enableIngress`',
      'set `enableIngress: true`, or remove them',
    );
    for (const group of cluster.groups) yield* overwrittenLabels(cluster, group);
    for (const service of generatedServicesOf(cluster, target)) yield* overwrittenServiceFields(service);
  }),
});

function overwrittenLabels(cluster: RayClusterView, group: RayGroup): Finding[] {
  return OWN_LABELS.flatMap((key) => {
    const at = group.template.at('metadata', 'labels', key).present();
    return fault(
      at && at.value !== podLabels(cluster, group)[key] && at,
      `KubeRay overwrites the pod label \`${key}\``,
      'remove it, or use a label of your own',
    );
  });
}

function overwrittenServiceFields({ role, custom }: GeneratedService): Finding[] {
  if (!custom) return [];
  const namespace = nonEmpty(custom.get('metadata').get('namespace'));
  // A Ray object with no namespace may yet be applied to the one that its Service names.
  const differs = (custom.manifest.reference.namespace ?? namespace?.value) !== namespace?.value;
  return [
    ...fault(
      nonEmpty(custom.get('spec').get('selector')),
      `KubeRay overwrites the selector of the ${role} Service`,
      'remove it',
    ),
    ...fault(
      differs && namespace,
      `the ${role} Service is always made in the namespace of its cluster`,
      'remove `namespace`',
    ),
  ];
}
