import { RAY_KINDS } from '../../kuberay/cluster';
import type { Finding } from '../../model/finding';
import type { Manifest } from '../../model/manifest';
import { dns1035LabelFault } from '../../model/names';
import { counted } from '../../model/wording';
import type { Target } from '../../options';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';

export const invalidRayName = defineRule({
  id: 'invalid-ray-name',
  severity: 'error',
  stage: 'object',
  summary: 'The name of a Ray object is too long for KubeRay, or is not a DNS-1035 label.',
  explanation: `The API server stores the object, and the operator then refuses it, because Services and pods are
named after it. A RayCluster may have 53 characters, a RayJob or RayService 47, and a RayCronJob 36 (41 on KubeRay
1.6). The name starts with a letter and has no dots. A suffix from \`generateName\`, Pulumi or cdk8s counts.`,
  example: () => ({
    bad: [rayJob({ metadata: { name: 'train.v2' } })],
    good: [rayJob({ metadata: { name: 'train-v2' } })],
  }),
  check: (scope) => scope.all(...RAY_KINDS).flatMap((manifest) => nameFaults(manifest, scope.target)),
});

function longestName({ type }: Manifest, target: Target): number {
  // KubeRay 1.6 does not check a RayCronJob's name, but each RayJob adds six characters to it.
  if (type === 'RayCronJob') return target.kuberayAtLeast('1.7') ? 36 : 41;
  return type === 'RayCluster' ? 53 : 47;
}

function nameFaults(manifest: Manifest, target: Target): Finding[] {
  const { name, kind, nameField: at } = manifest;
  const longest = longestName(manifest, target);
  if (name.length > longest) {
    return [
      {
        at,
        message: `the name \`${name}\` has ${name.length} characters, and the most for a ${kind} is ${longest}`,
        notes: manifest.hasGeneratedName ? ['the API server adds five characters to `generateName`'] : [],
        help: `shorten it by ${counted(name.length - longest, 'character')}`,
      },
    ];
  }
  const problem = dns1035LabelFault(name);
  return problem ? fault(at, `the name \`${name}\` ${problem}`, 'start it with a letter, and write `-` for `.`') : [];
}
