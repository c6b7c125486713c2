import type { RayWorkerGroup } from '../../kuberay/cluster';
import { dnsSubdomainFault, labelValueFault } from '../../model/names';
import type { Target } from '../../options';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

const LONGEST_PREFIX = 50;

export const invalidGroupName = defineRule({
  id: 'invalid-group-name',
  severity: 'error',
  stage: 'pod',
  summary: 'A `groupName` makes the name or the labels of its pods invalid.',
  explanation: `The operator does not check the name. It becomes the label \`ray.io/group\` and, in lower case, part
of each pod's name, so the API server refuses every worker and the cluster shows \`ReplicaFailure\`. Capitals work;
underscores do not. The limit is 63 characters, or 57 with several hosts a replica. For a group that can have no pods
this is a warning.`,
  example: () => ({
    bad: [rayCluster({ workers: { group: { groupName: 'gpu_workers' } } })],
    good: [rayCluster({ workers: { group: { groupName: 'gpu-workers' } } })],
  }),
  check: eachCluster(function* ({ clusterName, workers }, target) {
    for (const group of workers) {
      const problem = labelProblem(group, target) ?? podNameProblem(clusterName, group.name);
      if (!problem) continue;
      yield {
        at: group.spec.get('groupName'),
        message: `the group name \`${group.name}\` ${problem}`,
        help: 'rename the group, with letters, digits and `-` only',
        unproven: (group.maxCount ?? group.count) === 0,
      };
    }
  }),
});

function labelProblem({ name, hosts }: RayWorkerGroup, target: Target): string | undefined {
  const problem = labelValueFault(name);
  if (problem) return `becomes a label value, which ${problem}`;
  const labelsReplicas = hosts > 1 && target.kuberayAtLeast('1.5') && target.gateIsOn('RayMultiHostIndexing');
  if (!labelsReplicas || !labelValueFault(`${name}-xxxxx`)) return undefined;
  return 'starts the label of each multi-host replica, and so must have 1 to 57 characters';
}

function podNameProblem(clusterName: string, groupName: string): string | undefined {
  const podName = `${`${clusterName}-${groupName}`.slice(0, LONGEST_PREFIX).toLowerCase()}-worker-xxxxx`;
  return dnsSubdomainFault(podName) && `makes the invalid pod name \`${podName}\``;
}
