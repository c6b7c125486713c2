import type { JobSpec, PodFailurePolicyRules, PodFailurePolicyRulesOnExitCodes } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { labelKeyFault } from '../../model/names';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { notAmong, tooMany } from './checks';
import { job } from './examples';
import { each, jobsOf } from './views';

export const invalidPodFailurePolicy = defineRule({
  id: 'invalid-pod-failure-policy',
  severity: 'error',
  stage: 'object',
  summary: "A Job's `podFailurePolicy` or `podReplacementPolicy` is malformed.",
  explanation: `Each rule has an action and exactly one of \`onExitCodes\` and \`onPodConditions\`. Exit codes are
listed once each, in rising order, and \`In\` cannot hold 0. \`FailIndex\` needs \`backoffLimitPerIndex\`. With such a
policy, pods can be replaced only once they have \`Failed\`.`,
  example: () => {
    const objects = (values: number[]): object[] => [
      job({ spec: { podFailurePolicy: { rules: [{ action: 'FailJob', onExitCodes: { operator: 'In', values } }] } } }),
    ];
    return { bad: objects([42, 1]), good: objects([1, 42]) };
  },
  check: each(jobsOf, function* (spec) {
    const rules = spec.get('podFailurePolicy').get('rules');
    yield* notAmong(
      spec.get('podReplacementPolicy'),
      spec.value.podFailurePolicy ? ['Failed'] : ['Failed', 'TerminatingOrFailed'],
    );
    yield* tooMany(rules, 20);
    for (const rule of rules.items()) yield* ruleFaults(rule, spec.value);
  }),
});

function* ruleFaults(rule: Field<PodFailurePolicyRules>, spec: JobSpec): Iterable<Finding> {
  const { action, onPodConditions = [] } = rule.value;
  const exitCodes = rule.get('onExitCodes').present();
  yield* notAmong(rule.get('action'), ['FailJob', 'FailIndex', 'Ignore', 'Count']);
  if (action === 'FailIndex' && spec.backoffLimitPerIndex === undefined) {
    yield* fault(rule.get('action'), '`FailIndex` needs `backoffLimitPerIndex`', 'set it, or use `FailJob`');
  }
  if (Boolean(exitCodes) === onPodConditions.length > 0) {
    yield* fault(rule, 'a rule needs exactly one of `onExitCodes` and `onPodConditions`', 'write one rule for each');
  }
  if (exitCodes) yield* exitCodeFaults(exitCodes, spec);
  yield* tooMany(rule.get('onPodConditions'), 20);
  for (const condition of rule.get('onPodConditions').items()) {
    const problem = labelKeyFault(condition.value.type);
    if (problem)
      yield* fault(
        condition.get('type'),
        `the condition \`${condition.value.type}\` ${problem}`,
        'name a pod condition, such as `DisruptionTarget`',
      );
    if (condition.value.status) yield* notAmong(condition.get('status'), ['True', 'False', 'Unknown']);
  }
}

function* exitCodeFaults(codes: Field<PodFailurePolicyRulesOnExitCodes>, { template }: JobSpec): Iterable<Finding> {
  const { operator, values } = codes.value;
  const containers = [...(template.spec?.containers ?? []), ...(template.spec?.initContainers ?? [])];
  const at = codes.get('values');
  const isRising = values.every((code, index) => code > (values[index - 1] ?? -Infinity));
  yield* notAmong(codes.get('operator'), ['In', 'NotIn']);
  yield* notAmong(
    codes.get('containerName'),
    containers.map(({ name }) => name),
  );
  yield* tooMany(at, 255);
  yield* fault(values.length === 0 && at, 'the rule has no exit codes', 'list at least one');
  yield* fault(!isRising && at, 'exit codes must be in rising order, each once', 'sort them');
  yield* fault(operator === 'In' && values.includes(0) && at, 'exit code 0 is not a failure', 'remove it');
}
