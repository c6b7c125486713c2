import { rayClustersOf } from '../../kuberay/cluster';
import { HTTP_PROBES_SINCE } from '../../kuberay/probes';
import { compareVersions, isAtLeast, isBefore } from '../../model/versions';
import { parseRayImage } from '../../ray/image';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';

export const misstatedRayVersion = defineRule({
  id: 'misstated-ray-version',
  severity: 'warning',
  stage: 'ray',
  summary: "`rayVersion` is not the release of Ray in the head's image.",
  explanation: `KubeRay never looks at the image. It goes by \`rayVersion\` to choose the health probes, and to allow token
authentication and group priorities. A version that is too high gives probes that the pod cannot answer, or a dashboard
that is open although authentication was asked for. Patch numbers are not compared.`,
  example: () => ({ bad: [rayCluster({ cluster: { rayVersion: '2.46.0' } })], good: [rayCluster()] }),
  *check(scope) {
    for (const { spec, head } of rayClustersOf(scope)) {
      const [stated, actual] = [spec.value.rayVersion, parseRayImage(head.container.value?.image)?.rayVersion];
      if (!stated || !actual || !compareVersions(minorOf(stated), minorOf(actual))) continue;
      const failsProbes = isAtLeast(stated, HTTP_PROBES_SINCE) && isBefore(actual, HTTP_PROBES_SINCE);
      yield {
        at: spec.get('rayVersion'),
        message: `\`rayVersion\` is ${stated}, but the head's image has Ray ${actual}`,
        notes: failsProbes ? [`KubeRay will probe an endpoint that Ray has only from ${HTTP_PROBES_SINCE} on`] : [],
        help: `set \`rayVersion\` to ${actual}, or change the image`,
      };
    }
  },
});

function minorOf(version: string): string {
  return version.split('.', 2).join('.');
}
