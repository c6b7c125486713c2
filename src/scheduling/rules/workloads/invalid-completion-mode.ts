import type { JobSpec } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { notAmong, outside } from './checks';
import { job } from './examples';
import { each, jobsOf } from './views';

const MOST_INDEXES = 100_000;
/** The limit where failures are counted by index, and there are more completions than that. */
const MOST_TRACKED = 10_000;

export const invalidCompletionMode = defineRule({
  id: 'invalid-completion-mode',
  severity: 'error',
  stage: 'object',
  summary: "A Job's settings do not go with its `completionMode`.",
  explanation: `An Indexed Job needs \`completions\`, and runs at most 100,000 pods at once. \`backoffLimitPerIndex\`,
\`maxFailedIndexes\` and \`successPolicy\` are for Indexed Jobs only. The Jobs of a JobSet are Indexed by default, so
one that sets \`parallelism\` must set \`completions\` too: otherwise the JobSet is accepted, and the API server
refuses its Jobs.`,
  example: () => {
    const objects = (completions?: number): object[] => [
      job({ spec: { completionMode: 'Indexed', parallelism: 2, completions } }),
    ];
    return { bad: objects(), good: objects(2) };
  },
  check: each(jobsOf, function* (spec) {
    const { completionMode = 'NonIndexed' } = spec.value;
    yield* notAmong(spec.get('completionMode'), ['NonIndexed', 'Indexed']);
    if (completionMode === 'Indexed') yield* indexedFaults(spec);
    if (completionMode !== 'NonIndexed') return;
    for (const key of ['backoffLimitPerIndex', 'maxFailedIndexes', 'successPolicy'] as const) {
      yield* fault(
        spec.get(key).present(),
        `\`${key}\` is only for Indexed Jobs`,
        'set `completionMode: Indexed`, or remove it',
      );
    }
  }),
});

function* indexedFaults(spec: Field<JobSpec>): Iterable<Finding> {
  const { completions, backoffLimitPerIndex, maxFailedIndexes } = spec.value;
  if (completions === undefined) {
    const notes = spec.manifest.type === 'JobSet' ? ['the Jobs of a JobSet are Indexed by default'] : [];
    yield {
      at: spec.get('completions'),
      message: 'an Indexed Job needs `completions`',
      notes,
      help: 'set it to the number of indexes, usually the same as `parallelism`',
    };
    return;
  }
  const isLarge = completions > MOST_INDEXES && backoffLimitPerIndex !== undefined;
  const most = isLarge ? MOST_TRACKED : MOST_INDEXES;
  yield* outside(spec.get('parallelism'), -Infinity, most);
  yield* outside(spec.get('maxFailedIndexes'), -Infinity, Math.min(most, completions));
  if (maxFailedIndexes === undefined) {
    yield* fault(
      isLarge && spec.get('backoffLimitPerIndex'),
      `with over ${MOST_INDEXES} completions, \`backoffLimitPerIndex\` needs \`maxFailedIndexes\``,
      `set it, to at most ${most}`,
    );
  } else if (backoffLimitPerIndex === undefined) {
    yield* fault(
      spec.get('maxFailedIndexes'),
      '`maxFailedIndexes` needs `backoffLimitPerIndex`',
      'set both, or neither',
    );
  }
}
