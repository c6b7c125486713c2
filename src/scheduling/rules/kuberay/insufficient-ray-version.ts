import type { RayClusterView } from '../../kuberay/cluster';
import { statesRayVersion } from '../../kuberay/features';
import type { Field } from '../../model/field';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { eachClusterSpec } from './checks';

export const insufficientRayVersion = defineRule({
  id: 'insufficient-ray-version',
  severity: 'error',
  stage: 'object',
  summary: 'A feature needs a `rayVersion` that the cluster does not state.',
  explanation: `The operator reads \`rayVersion\`, never the image, and refuses the object when it is missing, is not
a number such as \`2.56.0\`, or is too old: token authentication needs 2.52.0, Kubernetes token authentication 2.55.0,
and a group's \`priority\` 2.56.0.`,
  example: () => ({
    bad: [rayCluster({ cluster: { rayVersion: undefined, authOptions: { mode: 'token' } } })],
    good: [rayCluster({ cluster: { authOptions: { mode: 'token' } } })],
  }),
  check: eachClusterSpec((cluster) => {
    const need = highestNeed(cluster);
    const at = cluster.spec.get('rayVersion');
    if (!need || statesRayVersion(cluster, need.version)) return [];
    return [
      {
        at: at.present() ?? need.at,
        message: `${need.feature} needs \`rayVersion\` ${need.version} or later, and it is ${at.value ? `\`${at.value}\`` : 'not set'}`,
        help: `use an image of Ray ${need.version} or later, and state its version in \`rayVersion\``,
      },
    ];
  }),
});

function highestNeed({ spec, workers }: RayClusterView): { at: Field; feature: string; version: string } | undefined {
  const priority = workers.map((group) => group.spec.get('priority')).find(({ value }) => value);
  if (priority) return { at: priority, feature: "a group's `priority`", version: '2.56.0' };
  const auth = spec.get('authOptions');
  if (auth.value?.mode !== 'token') return undefined;
  return auth.value.enableK8sTokenAuth
    ? { at: auth.get('enableK8sTokenAuth'), feature: 'Kubernetes token authentication', version: '2.55.0' }
    : { at: auth.get('mode'), feature: 'token authentication', version: '2.52.0' };
}
