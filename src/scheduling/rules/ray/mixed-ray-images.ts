import { describeGroup, rayClustersOf, type RayGroup } from '../../kuberay/cluster';
import { isAtLeast, isBefore } from '../../model/versions';
import { parseRayImage, type RayImage } from '../../ray/image';
import { flattened } from '../../ray/start/command';
import { defineRule } from '../rule';
import { workersExample } from './shared';

export const mixedRayImages = defineRule({
  id: 'mixed-ray-images',
  severity: 'error',
  stage: 'ray',
  summary: "A worker's Ray or Python version differs from the head's.",
  explanation: `A worker compares both versions with the head's, patch level included, and exits with "Version mismatch".
Only the tags of official images prove a difference. It is a warning for a mirror of them, a moving tag such as
\`latest\`, and a tag that leaves Python to the release's default. The tag of any other image says nothing about Ray.`,
  example: () => workersExample({ container: { image: 'rayproject/ray:2.55.0' } }, {}),
  *check(scope) {
    for (const { head, workers } of rayClustersOf(scope)) {
      for (const worker of workers) {
        const difference = differenceOf(head, worker);
        if (!difference) continue;
        yield {
          at: worker.container.at('image'),
          message: `${describeGroup(worker)} ${difference.text}`,
          notes: [{ text: `the head runs \`${head.container.value?.image}\``, at: head.container.at('image') }],
          help: 'use images of one Ray release and one Python version, and state both in each tag',
          unproven: !difference.isSure || ![head, worker].every(runsItsImage),
        };
      }
    }
  },
});

/** The official image that this one is, or looks like a copy of. */
function likelyImage({ container }: RayGroup): RayImage | undefined {
  return parseRayImage(container.value?.image?.replace(/^.*\/(?=rayproject\/)|@.*$/g, ''));
}

function runsItsImage({ container, spec }: RayGroup): boolean {
  const changesPackages = /\b(pip3?|uv|conda|source|activate)\b|\.sh\b/.test(flattened(spec.value));
  return parseRayImage(container.value?.image) !== undefined && !changesPackages;
}

function pythonOf({ python, rayVersion }: RayImage): string | undefined {
  return python ?? (isAtLeast(rayVersion, '2.30') && isBefore(rayVersion, '2.49') ? '3.9' : undefined);
}

function differenceOf(head: RayGroup, worker: RayGroup): { text: string; isSure: boolean } | undefined {
  const [theirs, ours] = [likelyImage(head), likelyImage(worker)];
  if (!theirs || !ours) return undefined;
  const versions = [
    ['Ray', ours.rayVersion, theirs.rayVersion],
    ['Python', pythonOf(ours), pythonOf(theirs)],
  ].filter(([, own, other]) => own !== other);
  const sure = versions.find((row) => !row.includes(undefined));
  if (sure) return { text: `runs ${sure[0]} ${sure[1]}, but the head runs ${sure[2]}`, isSure: true };
  return versions[0] && { text: `may not run the same ${versions[0][0]} version as the head`, isSure: false };
}
