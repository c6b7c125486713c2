import { queuedClustersOf } from '../../kueue/webhooks';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';

export const queuedWithoutStartParams = defineRule({
  id: 'queued-without-start-params',
  severity: 'warning',
  stage: 'pod',
  summary: 'A group of a queued Ray object leaves out `rayStartParams`.',
  explanation: `KubeRay takes the field as optional. But Kueue's mutating webhook writes \`rayStartParams: null\` into a
queued object that leaves it out, and the API server then refuses the object: \`rayStartParams in body must be of type
object: "null"\`.

This was seen on Kueue 0.19.2. It is a warning because manifests do not show which release of Kueue runs. An empty map
is safe on every release, and the constructs always write one.`,
  example: () => ({
    bad: [rayCluster({ metadata: QUEUED, workers: { group: { rayStartParams: undefined } } })],
    good: [rayCluster({ metadata: QUEUED })],
  }),
  *check(scope) {
    for (const { manifest, groups } of queuedClustersOf(scope)) {
      const lacking = groups.filter(({ spec }) => spec.value.rayStartParams === undefined);
      if (lacking[0] === undefined) continue;
      const names = lacking.map(({ name }) => `\`${name}\``).join(', ');
      yield {
        at: lacking[0].spec.at('rayStartParams'),
        message: `\`${manifest.name}\` is queued, and Kueue's webhook may break it for want of \`rayStartParams\``,
        notes: ['Kueue 0.19.2 writes `null` in its place, which the API server refuses'],
        help: `add \`rayStartParams: {}\` to ${names}`,
      };
    }
  },
});
