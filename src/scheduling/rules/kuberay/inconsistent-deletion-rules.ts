import type { DeletionRule } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../model/memoize';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob } from './checks';

const ORDER = ['DeleteWorkers', 'DeleteCluster', 'DeleteSelf'];

export const inconsistentDeletionRules = defineRule({
  id: 'inconsistent-deletion-rules',
  severity: 'error',
  stage: 'object',
  summary: 'The deletion rules for one status repeat a policy, or delete the whole before its part.',
  explanation: `For each status a policy may appear once, and the delays must not fall from \`DeleteWorkers\` to
\`DeleteCluster\` to \`DeleteSelf\`. The operator fails the job otherwise. \`jobStatus: FAILED\` and
\`jobDeploymentStatus: Failed\` are different statuses.`,
  example: () => ({ bad: [withDelays(600, 60)], good: [withDelays(60, 600)] }),
  check: eachJob(function* (job) {
    const rules = job.get('deletionStrategy').get('deletionRules').items();
    const byStatus = groupBy(
      rules,
      ({ value: { condition } }) => condition.jobStatus ?? condition.jobDeploymentStatus ?? '',
    );
    for (const [status, ofStatus] of byStatus) yield* statusFaults(status, ofStatus);
  }),
});

function* statusFaults(status: string, rules: readonly Field<DeletionRule>[]): Iterable<Finding> {
  const byPolicy = groupBy(rules, ({ value }): string => value.policy);
  for (const [policy, [, repeat]] of byPolicy) {
    yield* fault(repeat, `there are two \`${policy}\` rules for \`${status}\``, 'keep one of them');
  }
  const steps = ORDER.flatMap((policy) => byPolicy.get(policy)?.[0] ?? []);
  for (const [index, step] of steps.entries()) {
    const earlier = steps[index - 1];
    if (!earlier || delayOf(step) >= delayOf(earlier)) continue;
    yield {
      at: step.get('condition').get('ttlSeconds'),
      message: `for \`${status}\`, \`${step.value.policy}\` comes before \`${earlier.value.policy}\``,
      notes: [
        {
          text: `\`${earlier.value.policy}\` waits ${delayOf(earlier)} s, and this rule ${delayOf(step)} s`,
          at: earlier,
        },
      ],
      help: `raise \`ttlSeconds\` to at least ${delayOf(earlier)}`,
    };
  }
}

function delayOf(rule: Field<DeletionRule>): number {
  return rule.value.condition.ttlSeconds ?? 0;
}

function withDelays(workers: number, cluster: number): object {
  const deletionRules = [workers, cluster].map((ttlSeconds, index) => ({
    policy: ORDER[index],
    condition: { jobStatus: 'FAILED', ttlSeconds },
  }));
  return rayJob({ spec: { shutdownAfterJobFinishes: undefined, deletionStrategy: { deletionRules } } });
}
