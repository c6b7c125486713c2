import { describeGroup } from '../../kuberay/cluster';
import { isBefore } from '../../model/versions';
import { describeAmount } from '../../ray/amounts';
import { AUTOSCALER_SINCE, autoscalerReleaseOf, readGroup } from '../../ray/autoscaler/node-types';
import { rayNodeOf } from '../../ray/node';
import { flagForResource } from '../../ray/start/command';
import { defineRule } from '../rule';
import { AUTOSCALING, eachStart, workersExample } from './shared';

const MIG = { 'nvidia.com/mig-1g.10gb': '1' };
const SPELLINGS = { 'num-cpus': 'CPU', 'num-gpus': 'GPU', memory: 'memory', resources: undefined };

export const invisibleToAutoscaler = defineRule({
  id: 'invisible-to-autoscaler',
  severity: 'warning',
  stage: 'ray',
  summary: "A group's nodes have a resource that the autoscaler does not know them to have.",
  explanation: `The operator and the autoscaler each work out a group's resources, by different rules. Only the operator
counts MIG slices and \`aws.amazon.com/neuroncore\`, and only it maps keys of \`resources\` such as \`cpu\` or
\`nvidia.com/gpu\`. Work that needs such a resource runs on the nodes that exist, but never makes the group grow. State
the resource in the group's \`resources\`, spelt \`CPU\`, \`GPU\`, \`TPU\`, \`memory\` or \`neuron_cores\`.`,
  example: () => workersExample({ limits: MIG }, { limits: MIG, group: { resources: { GPU: '1' } } }, AUTOSCALING),
  check: eachStart(function* (start) {
    const { cluster, group } = start;
    if (!cluster.autoscaling || group.isHead) return;
    const { type, unreadable } = readGroup(group, cluster);
    const declared = group.spec.get('resources').entries();
    const isTooOld =
      declared.length > 0 && isBefore(autoscalerReleaseOf(cluster).version, AUTOSCALER_SINCE.groupFields);
    if (unreadable.length > 0 || isTooOld) return;

    const misspelt = new Set<string>();
    for (const [name, at] of declared) {
      const spelling = SPELLINGS[flagForResource(name)];
      if (spelling === undefined || spelling === name) continue;
      misspelt.add(spelling);
      const message = `the autoscaler takes \`${name}\` for a custom resource, while the node gets it as \`${spelling}\``;
      yield { at, message, help: `write \`${spelling}\`` };
    }
    for (const [name, amount] of rayNodeOf(start).resources) {
      if (amount === 0 || type.resources.has(name) || misspelt.has(name)) continue;
      const flag = name === 'GPU' ? 'num-gpus' : 'resources';
      yield {
        at: start.options.get(flag)?.at ?? group.spec,
        message: `the autoscaler does not see the \`${name}\` of ${describeGroup(group)}, so will not add workers for it`,
        help: `state it in the group's \`resources\`: \`${name}: "${describeAmount(name, amount)}"\``,
      };
    }
  }),
});
