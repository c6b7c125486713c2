import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachClusterSpec, nonEmpty } from './checks';

export const unsupportedKubernetesAuth = defineRule({
  id: 'unsupported-kubernetes-auth',
  severity: 'error',
  stage: 'object',
  summary: '`enableK8sTokenAuth` is set where KubeRay does not support it.',
  explanation: `Kubernetes token authentication works only in a RayCluster, only with \`mode: token\`, and takes the
place of a token Secret. The operator refuses any other use.`,
  example: () => ({
    bad: [rayJob({ cluster: { authOptions: { mode: 'token', enableK8sTokenAuth: true } } })],
    good: [rayJob({ cluster: { authOptions: { mode: 'token', secretName: 'ray-token' } } })],
  }),
  check: eachClusterSpec(({ manifest, spec }) => {
    const auth = spec.get('authOptions');
    const at = nonEmpty(auth.get('enableK8sTokenAuth'));
    if (!at) return [];
    if (manifest.type !== 'RayCluster') {
      return fault(
        at,
        `a ${manifest.kind} cannot use \`enableK8sTokenAuth\``,
        'remove it, and use `mode: token` with a Secret',
      );
    }
    return [
      ...fault(
        auth.value?.mode !== 'token' && at,
        '`enableK8sTokenAuth` needs `mode: token`',
        'set `authOptions.mode: token`',
      ),
      ...fault(
        nonEmpty(auth.get('secretName')),
        '`secretName` cannot be set next to `enableK8sTokenAuth`',
        'remove one of the two',
      ),
    ];
  }),
});
