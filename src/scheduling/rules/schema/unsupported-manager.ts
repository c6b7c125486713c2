import { quoted } from '../../kubernetes/schema/fault';
import { listed } from '../../model/wording';
import { rayCluster } from '../examples';
import { defineCelRule } from './cel-rule';

const MANAGERS = ['ray.io/kuberay-operator', 'kueue.x-k8s.io/multikueue'];

export const unsupportedManager = defineCelRule({
  id: 'unsupported-manager',
  summary: '`managedBy` names a controller that KubeRay does not allow.',
  explanation:
    "The CRD allows only KubeRay's own operator and Kueue's MultiKueue, and the API server refuses any other " +
    'value. The field is not the `app.kubernetes.io/managed-by` label: it decides which controller runs the ' +
    'object.',
  example: () => ({
    bad: [rayCluster({ spec: { managedBy: 'helm' } })],
    good: [rayCluster({ spec: { managedBy: 'ray.io/kuberay-operator' } })],
  }),
  kinds: ['RayCluster', 'RayJob', 'RayService', 'RayCronJob'],
  *check(root) {
    const spec = root.manifest.is('RayCronJob') ? root.at('spec', 'jobTemplate') : root.at('spec');
    for (const owner of [spec, spec.at('rayClusterSpec'), spec.at('rayClusterConfig')]) {
      const at = owner.at('managedBy');
      if (typeof at.value !== 'string' || MANAGERS.includes(at.value)) continue;
      yield {
        at,
        message: `\`managedBy\` must be ${listed(MANAGERS, 'or')}, not ${quoted(at.value)}`,
        help: 'remove it, unless MultiKueue is to run this on another cluster',
      };
    }
  },
});
