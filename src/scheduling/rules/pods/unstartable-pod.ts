import type { Finding } from '../../model/finding';
import { didYouMean } from '../../model/spelling';
import { fault } from './checks';
import { definePodRule, type Pod, type PodContainer, workerExample } from './pod-rule';

const MEDIUM = /^(Memory|HugePages(-.+)?)?$/;
/** Looser than the real grammar: an optional registry, a lower-case path, and an optional tag and digest. */
const IMAGE = /^([\w.:[\]-]+\/)?[a-z\d][a-z\d._/-]*(:\w[\w.-]*)?(@[\w+.-]+:\w+)?$/;

function sharedMemory(medium: string): { pod: Record<string, unknown> } {
  return { pod: { volumes: [{ name: 'scratch', emptyDir: { medium } }] } };
}

export const unstartablePod = definePodRule({
  id: 'unstartable-pod',
  severity: 'warning',
  summary: 'The API server accepts a pod that the kubelet will not start.',
  explanation: `The pod gets a node and stays there, in \`ContainerCreating\` with \`unknown storage medium\`, in
\`InvalidImageName\`, or in \`CreateContainerConfigError\` with \`runAsUser breaks non-root policy\`. It is a warning
because a later step, such as kustomize or a webhook, may still replace the value.`,
  example: workerExample(sharedMemory('memory'), sharedMemory('Memory')),
  *faults(pod) {
    for (const volume of pod.spec.get('volumes').items()) {
      const medium = volume.value.emptyDir?.medium;
      if (medium === undefined || MEDIUM.test(medium)) continue;
      const help = didYouMean(medium, ['Memory', 'HugePages']) ?? "use `Memory`, or remove it for the node's disk";
      yield* fault(volume.at('emptyDir', 'medium'), `\`${medium}\` is not a storage medium`, help);
    }
    for (const container of pod.containers) if (!container.addedBy) yield* containerFaults(container, pod);
  },
});

function* containerFaults({ field }: PodContainer, { spec }: Pod): Iterable<Finding> {
  const { name, image = '', securityContext: own } = field.value;
  // An image that is missing or padded is the API server's to refuse.
  if (image !== '' && image === image.trim() && !IMAGE.test(image)) {
    const help = 'write it as `registry/name:tag`, with the name in lower case';
    yield* fault(field.get('image'), `the image of container \`${name}\` is not a valid reference`, help);
  }
  const shared = spec.value.securityContext;
  if ((own?.runAsNonRoot ?? shared?.runAsNonRoot) && (own?.runAsUser ?? shared?.runAsUser) === 0) {
    const at = (own?.runAsUser === 0 ? field : spec).at('securityContext', 'runAsUser');
    yield* fault(at, `container \`${name}\` runs as root under \`runAsNonRoot\``, 'change one of the two');
  }
}
