import { dnsSubdomainFault } from '../../model/names';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

export const invalidHeadIngress = defineRule({
  id: 'invalid-head-ingress',
  severity: 'error',
  stage: 'pod',
  summary: 'The Ingress that `enableIngress` asks for could not be created.',
  explanation: `The operator copies \`ingressOptions\` into an Ingress, which the API server refuses if its path is
not absolute or its host is not a DNS name. Pods are created after the Ingress, so there are none.`,
  example: () => ({
    bad: [withIngress({ host: 'https://ray.example.com' })],
    good: [withIngress({ host: 'ray.example.com' })],
  }),
  check: eachCluster(({ head }) => {
    const options = head.spec.get('ingressOptions');
    if (!head.spec.value.enableIngress || !options.value) return [];
    const { host = '', path = '/', pathType } = options.value;
    const isBadHost =
      host !== '' && (dnsSubdomainFault(host.replace(/^\*\./, '')) !== undefined || /^\d+(\.\d+){3}$/.test(host));
    const isBadPath = !path.startsWith('/') && (path !== '' || pathType !== 'ImplementationSpecific');
    return [
      ...fault(
        isBadHost && options.get('host'),
        `the Ingress host \`${host}\` is not a DNS name`,
        'give a lower-case name, with no scheme or port',
      ),
      ...fault(isBadPath && options.get('path'), `the Ingress path \`${path}\` is not absolute`, 'start it with `/`'),
    ];
  }),
});

function withIngress(ingressOptions: object): object {
  return rayCluster({
    cluster: { authOptions: { mode: 'token' } },
    head: { group: { enableIngress: true, ingressOptions } },
  });
}
