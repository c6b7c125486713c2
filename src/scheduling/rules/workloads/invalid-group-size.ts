import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { INT32_MAX, outside } from './checks';
import { leaderWorkerSet } from './examples';
import { jobSetsOf, leaderWorkerSetsOf, replicatedJobsOf } from './views';

export const invalidGroupSize = defineRule({
  id: 'invalid-group-size',
  severity: 'error',
  stage: 'object',
  summary: 'A LeaderWorkerSet or JobSet asks for a number of pods that its webhook refuses.',
  explanation: `The \`size\` of a LeaderWorkerSet's group includes the leader, so it is at least 1.
\`replicas\` times \`size\`, and in a JobSet \`replicas\` times \`parallelism\`, must fit in 32
bits.`,
  example: () => ({
    bad: [leaderWorkerSet({ group: { size: 0 } })],
    good: [leaderWorkerSet({ group: { size: 1 } })],
  }),
  *check(scope) {
    for (const spec of leaderWorkerSetsOf(scope)) {
      const size = spec.get('leaderWorkerTemplate').get('size');
      yield* outside(size, 1, Infinity, 'count the leader too: a leader alone is `size: 1`');
      yield* overflow(spec.get('replicas'), size.value);
    }
    for (const replicated of jobSetsOf(scope).flatMap(replicatedJobsOf)) {
      yield* overflow(replicated.get('replicas'), replicated.value.template.spec?.parallelism);
    }
  },
});

function overflow(replicas: Field<number | undefined>, pods = 1): Finding[] {
  const count = replicas.value ?? 1;
  return fault(
    count * pods > INT32_MAX && replicas,
    `${count} replicas of ${pods} pods are more than ${INT32_MAX} pods`,
    'ask for fewer',
  );
}
