import type { RayJobSpec } from '../../../imports/types';
import { selectsCluster } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob, nonEmpty } from './checks';

const RULE = { policy: 'DeleteCluster', condition: { jobStatus: 'SUCCEEDED' } };

export const conflictingDeletionPolicy = defineRule({
  id: 'conflicting-deletion-policy',
  severity: 'error',
  stage: 'object',
  summary: 'A deletion policy of a RayJob is missing, or contradicts the rest of the job.',
  explanation: `The operator refuses \`deletionRules\` or \`DeleteNone\` next to \`shutdownAfterJobFinishes\`,
\`DeleteCluster\` and \`DeleteWorkers\` on a selected cluster, \`DeleteWorkers\` under autoscaling, and an
\`onSuccess\` or \`onFailure\` with no \`policy\`.`,
  example: () => ({
    bad: [rayJob({ spec: { deletionStrategy: { deletionRules: [RULE] } } })],
    good: [rayJob({ spec: { deletionStrategy: { deletionRules: [RULE] }, shutdownAfterJobFinishes: undefined } })],
  }),
  check: eachJob(function* (job, target) {
    if (!target.gateIsOn('RayJobDeletionPolicy')) return;
    const strategy = job.get('deletionStrategy');
    const rules = strategy.get('deletionRules');
    const { shutdownAfterJobFinishes = false } = job.value;
    const dropShutdown = 'remove `shutdownAfterJobFinishes`, and let the policies say what is deleted';
    yield* fault(
      shutdownAfterJobFinishes && nonEmpty(rules),
      '`deletionRules` cannot be set next to `shutdownAfterJobFinishes`',
      dropShutdown,
    );

    const outcomes = (['onSuccess', 'onFailure'] as const).filter((key) => strategy.value?.[key]);
    for (const key of outcomes.filter((each) => !strategy.value?.[each]?.policy)) {
      yield* fault(strategy.get(key), `\`${key}\` has no \`policy\``, 'set one, such as `DeleteCluster`');
    }
    // KubeRay 1.4 has a single `deletionPolicy` in the place of `deletionStrategy`.
    const plain = [job.at('deletionPolicy'), ...outcomes.map((key) => strategy.at(key, 'policy'))];
    for (const at of plain.filter(({ value }) => shutdownAfterJobFinishes && value === 'DeleteNone')) {
      yield* fault(at, '`DeleteNone` contradicts `shutdownAfterJobFinishes`', dropShutdown);
    }
    yield* [...plain, ...rules.items().map((rule) => rule.get('policy'))].flatMap((policy) => reachFaults(policy, job));
  }),
});

function reachFaults(at: Field, job: Field<RayJobSpec>): Finding[] {
  if (at.value !== 'DeleteCluster' && at.value !== 'DeleteWorkers') return [];
  if (selectsCluster(job))
    return fault(at, `\`${at.value}\` cannot apply to a selected cluster`, 'use `DeleteSelf` or `DeleteNone`');
  const isFought = at.value === 'DeleteWorkers' && job.value.rayClusterSpec?.enableInTreeAutoscaling;
  return fault(
    isFought && at,
    '`DeleteWorkers` cannot be used with autoscaling',
    'use `DeleteCluster`, or let the autoscaler remove idle workers',
  );
}
