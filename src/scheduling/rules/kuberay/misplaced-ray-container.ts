import type { Container } from '../../../imports/types';
import { describeGroup } from '../../kuberay/cluster';
import { parseRayImage } from '../../ray/image';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

const RAY = { name: 'ray-worker', image: 'rayproject/ray:2.56.0' };
const SIDECAR = { name: 'logs', image: 'fluent/fluent-bit:3.2' };

export const misplacedRayContainer = defineRule({
  id: 'misplaced-ray-container',
  severity: 'warning',
  stage: 'advice',
  summary: 'A sidecar comes before the container that is meant to run Ray.',
  explanation: `KubeRay starts Ray in the first container, whatever its name, and sizes the node by that container's
resources. A sidecar in that place gets the \`ray start\` command and fails. Tools that merge lists by name, as Kustomize
does, often put an added container first.`,
  example: () => ({
    bad: [rayCluster({ workers: { pod: { containers: [SIDECAR, RAY] } } })],
    good: [rayCluster({ workers: { pod: { containers: [RAY, SIDECAR] } } })],
  }),
  check: eachCluster(({ groups }) =>
    groups.flatMap((group) => {
      const [first, ...others] = group.template.value.spec?.containers ?? [];
      const meant = others.find(isMeantForRay);
      if (!first || !meant || /ray/i.test(`${first.name} ${first.image}`)) return [];
      return fault(
        group.container,
        `KubeRay starts Ray in \`${first.name}\`, the first container of ${describeGroup(group)}`,
        `move \`${meant.name}\` to the top of \`containers\``,
      );
    }),
  ),
});

function isMeantForRay({ name, image, command, args }: Container): boolean {
  // With a command of its own, a container may only borrow Ray's image.
  return /^ray-(head|worker)$/.test(name) || (parseRayImage(image) !== undefined && !command && !args);
}
