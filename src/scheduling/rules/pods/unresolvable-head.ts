import { rayClustersOf } from '../../kuberay/cluster';
import { defineRule } from '../rule';
import { workerExample } from './pod-rule';

const CLUSTER_DNS = 'ClusterFirstWithHostNet';

export const unresolvableHead = defineRule({
  id: 'unresolvable-head',
  severity: 'warning',
  stage: 'advice',
  summary: "Ray workers use their node's DNS, which does not know the head's Service.",
  explanation: `A worker finds the head by the name of its Service. With \`hostNetwork\`, the default \`dnsPolicy\` falls
back to the node's resolver, as \`dnsPolicy: Default\` always does. Unless the nodes themselves ask the cluster's DNS, the
workers stay in \`Init:0/1\` while \`wait-gcs-ready\` tries for ever.`,
  example: workerExample({ pod: { hostNetwork: true } }, { pod: { hostNetwork: true, dnsPolicy: CLUSTER_DNS } }),
  *check(scope) {
    for (const { name, template } of rayClustersOf(scope).flatMap(({ workers }) => workers)) {
      const { hostNetwork, dnsPolicy, dnsConfig } = template.value.spec ?? {};
      const usesNodeDns = dnsPolicy === 'Default' || (hostNetwork && (dnsPolicy || 'ClusterFirst') === 'ClusterFirst');
      if (!usesNodeDns || dnsConfig?.nameservers?.length) continue;
      yield {
        at: template.at('spec', dnsPolicy ? 'dnsPolicy' : 'hostNetwork'),
        message: `the pods of \`${name}\` use their node's DNS, so they may never find the head`,
        help: hostNetwork ? `set \`dnsPolicy: ${CLUSTER_DNS}\`` : 'remove `dnsPolicy`',
      };
    }
  },
});
