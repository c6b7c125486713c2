import { describeGroup, type RayGroup } from '../../kuberay/cluster';
import type { Finding } from '../../model/finding';
import { labelKeyFault, labelValueFault } from '../../model/names';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachClusterSpec } from './checks';

export const invalidGroupLabel = defineRule({
  id: 'invalid-group-label',
  severity: 'error',
  stage: 'object',
  summary: 'The Ray labels of a group are malformed, or are given as a start param.',
  explanation: `From KubeRay 1.5 the labels of a Ray node go in the \`labels\` of its group. They also become pod
labels, so the operator holds them to Kubernetes' syntax. It refuses the key \`labels\` in \`rayStartParams\`.`,
  example: () => ({
    bad: [rayCluster({ workers: { group: { labels: { tier: 'low cost' } } } })],
    good: [rayCluster({ workers: { group: { labels: { tier: 'low-cost' } } } })],
  }),
  check: eachClusterSpec(({ groups }, target) =>
    target.kuberayAtLeast('1.5') ? groups.flatMap((group) => [...labelFaults(group)]) : [],
  ),
});

function* labelFaults(group: RayGroup): Iterable<Finding> {
  yield* fault(
    group.spec.at('rayStartParams', 'labels').present(),
    `${describeGroup(group)} has \`labels\` in \`rayStartParams\``,
    "move them to the group's own `labels` map",
  );
  for (const [key, value] of Object.entries(group.spec.value.labels ?? {})) {
    const at = group.spec.at('labels', key);
    const [keyProblem, valueProblem] = [labelKeyFault(key), labelValueFault(value)];
    if (keyProblem)
      yield { at, message: `the label key \`${key}\` ${keyProblem}`, help: 'use a key such as `example.com/tier`' };
    else if (valueProblem)
      yield {
        at,
        message: `the label value \`${value}\` ${valueProblem}`,
        help: 'write `-` for other characters, and keep within 63',
      };
  }
}
