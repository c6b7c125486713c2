import { LONGEST_NAME, shortenedName } from '../../kuberay/names';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

export const alteredServiceAccount = defineRule({
  id: 'altered-service-account',
  severity: 'warning',
  stage: 'advice',
  summary: 'The autoscaling head would run under another ServiceAccount than the one it names.',
  explanation: `With autoscaling the operator keeps only the last 50 characters of the head's \`serviceAccountName\`,
and replaces a leading digit or punctuation mark with \`r\`. Unless an account of that altered name exists, the API
server refuses the head pod.`,
  example: () => ({
    bad: [
      rayCluster({ cluster: { enableInTreeAutoscaling: true }, head: { pod: { serviceAccountName: '3d-render' } } }),
    ],
    good: [
      rayCluster({ cluster: { enableInTreeAutoscaling: true }, head: { pod: { serviceAccountName: 'render-3d' } } }),
    ],
  }),
  check: eachCluster(({ autoscaling, head }) => {
    const at = head.template.get('spec').get('serviceAccountName');
    const used = at.value && shortenedName(at.value);
    return fault(
      autoscaling && used !== at.value && at,
      `KubeRay changes the head's ServiceAccount to \`${used}\``,
      `use a name that starts with a letter and has at most ${LONGEST_NAME} characters`,
    );
  }),
});
