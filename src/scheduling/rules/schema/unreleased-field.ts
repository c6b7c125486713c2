import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const unreleasedField = defineWalkRule({
  id: 'unreleased-field',
  summary: 'The target KubeRay release does not have this field.',
  explanation:
    'Each KubeRay release installs its own CRDs, and they refuse or drop a field that was added later or has been ' +
    "removed. That includes new fields of the pod, since a CRD holds its own copy of the pod's schema. Helm does " +
    'not upgrade CRDs: check against the release whose CRDs are installed.',
  example: () => ({
    bad: [rayCluster({ workers: { group: { labels: { tier: 'batch' } } } })],
    good: [rayCluster()],
    options: { kuberayVersion: '1.4' },
  }),
});
