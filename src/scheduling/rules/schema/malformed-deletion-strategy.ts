import type { DeletionCondition, DeletionStrategy } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { rayJob } from '../examples';
import { defineCelRule } from './cel-rule';

export const malformedDeletionStrategy = defineCelRule({
  id: 'malformed-deletion-strategy',
  summary: "A RayJob's `deletionStrategy` mixes its two forms, or completes neither.",
  explanation:
    "A strategy has either `deletionRules`, or both of the older `onSuccess` and `onFailure`. Each rule's " +
    'condition has exactly one of `jobStatus` and `jobDeploymentStatus`. The API server refuses anything else.',
  example: () => {
    const job = (deletionStrategy: object): object =>
      rayJob({ spec: { shutdownAfterJobFinishes: undefined, deletionStrategy } });
    const onSuccess = { policy: 'DeleteCluster' };
    return { bad: [job({ onSuccess })], good: [job({ onSuccess, onFailure: { policy: 'DeleteNone' } })] };
  },
  kinds: ['RayJob', 'RayCronJob'],
  *check(root) {
    const spec = root.manifest.is('RayCronJob') ? root.at('spec', 'jobTemplate') : root.at('spec');
    const strategy = (spec.at('deletionStrategy') as Field<DeletionStrategy | undefined>).present();
    if (!strategy) return;
    yield* formFaults(strategy);
    for (const rule of strategy.get('deletionRules').items()) yield* conditionFaults(rule.get('condition'));
  },
});

function* formFaults(at: Field<DeletionStrategy>): Iterable<Finding> {
  const { onSuccess, onFailure, deletionRules } = at.value;
  if (deletionRules && (onSuccess ?? onFailure)) {
    yield {
      at,
      message: '`deletionRules` cannot be mixed with `onSuccess` or `onFailure`',
      help: 'write `onSuccess` and `onFailure` as rules, and remove them',
    };
  } else if (!deletionRules && !(onSuccess && onFailure)) {
    yield {
      at,
      message: '`deletionStrategy` needs `deletionRules`, or both `onSuccess` and `onFailure`',
      help: 'use `deletionRules`, or give both outcomes a policy; `DeleteNone` keeps everything',
    };
  }
}

function* conditionFaults(at: Field<DeletionCondition>): Iterable<Finding> {
  const { jobStatus, jobDeploymentStatus } = at.value;
  if (jobStatus && jobDeploymentStatus) {
    yield {
      at,
      message: 'a deletion condition has both `jobStatus` and `jobDeploymentStatus`',
      help: 'write a rule for each',
    };
  } else if (!jobStatus && !jobDeploymentStatus) {
    yield {
      at,
      message: 'a deletion condition has neither `jobStatus` nor `jobDeploymentStatus`',
      help: 'add one, such as `jobStatus: SUCCEEDED`',
    };
  }
}
