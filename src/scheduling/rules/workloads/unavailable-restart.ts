import type { ReplicatedJob } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { INT32_MAX, outside } from './checks';
import { jobSet } from './examples';
import { each, jobSetsOf, replicatedJobsOf } from './views';

const JOB_ACTIONS = ['RestartJob', 'RestartJobAndIgnoreMaxRestarts'];

export const unavailableRestart = defineRule({
  id: 'unavailable-restart',
  severity: 'error',
  stage: 'object',
  summary: 'A JobSet asks for a kind of restart that is switched off, or that its Jobs do not allow.',
  explanation: `\`restartStrategy: InPlaceRestart\` needs JobSet's gate \`InPlaceRestart\`, and the actions
\`RestartJob\` and \`RestartJobAndIgnoreMaxRestarts\` need \`RestartJob\`. Both are off by default; where the cluster
has them on, say so in the \`featureGates\` option. To restart in place, each Job has \`backoffLimit: 2147483647\`,
\`podReplacementPolicy: Failed\`, and \`completions\` equal to \`parallelism\`. To restart single Jobs, a replicated
job has at most 1,024 of them.`,
  example: () => {
    const objects = (action: string): object[] => [
      jobSet(undefined, { spec: { failurePolicy: { maxRestarts: 3, rules: [{ name: 'retry', action }] } } }),
    ];
    return { bad: objects('RestartJob'), good: objects('RestartJobSet') };
  },
  check: each(jobSetsOf, function* (spec, target) {
    const policy = spec.get('failurePolicy');
    const jobs = replicatedJobsOf(spec);
    if (policy.value?.restartStrategy === 'InPlaceRestart') {
      yield* target.gateIsOn('InPlaceRestart')
        ? jobs.flatMap(inPlaceFaults)
        : gated(policy.get('restartStrategy'), 'InPlaceRestart', 'Recreate');
    }
    const action = policy
      .get('rules')
      .items()
      .map((rule) => rule.get('action'))
      .find(({ value }) => JOB_ACTIONS.includes(value));
    if (!action) return;
    yield* target.gateIsOn('RestartJob')
      ? jobs.flatMap((replicated) =>
          outside(replicated.get('replicas'), -Infinity, 1024, 'ask for fewer, or use `RestartJobSet`'),
        )
      : gated(action, 'RestartJob', 'RestartJobSet');
  }),
});

function gated(at: Field<string | undefined>, gate: string, instead: string): Finding[] {
  return fault(
    at,
    `\`${at.value}\` needs JobSet's feature gate \`${gate}\`, which is off`,
    `use \`${instead}\`, or turn the gate on in the cluster and in \`featureGates\``,
  );
}

function inPlaceFaults(replicated: Field<ReplicatedJob>): Finding[] {
  const spec = replicated.get('template').get('spec');
  const { backoffLimit, podReplacementPolicy, completions, parallelism } = spec.value ?? {};
  const message = `the Jobs of \`${replicated.value.name}\` cannot restart in place`;
  return [
    ...fault(backoffLimit !== INT32_MAX && spec.get('backoffLimit'), message, `set \`backoffLimit: ${INT32_MAX}\``),
    ...fault(
      podReplacementPolicy !== 'Failed' && spec.get('podReplacementPolicy'),
      message,
      'set `podReplacementPolicy: Failed`',
    ),
    ...fault(
      (completions === undefined || completions !== parallelism) && spec.get('completions'),
      message,
      'set `completions` and `parallelism` to the same number',
    ),
  ];
}
