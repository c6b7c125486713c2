import { describeGroup } from '../../kuberay/cluster';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachClusterSpec, nonEmpty } from './checks';

const REPLACEMENTS = {
  'num-cpus': '`CPU`',
  'num-gpus': '`GPU`',
  memory: '`memory`',
  resources: 'one entry a resource',
};

export const conflictingGroupResources = defineRule({
  id: 'conflicting-group-resources',
  severity: 'error',
  stage: 'object',
  summary: 'A group states its Ray resources both in `resources` and in `rayStartParams`.',
  explanation: `The operator refuses a head or worker group that has \`resources\` next to any of the params
\`num-cpus\`, \`num-gpus\`, \`memory\` and \`resources\`, even when the two name different things. Keep everything in
\`resources\`, which needs no shell quoting.`,
  example: () => ({
    bad: [rayCluster({ head: { group: { resources: { licence: '1' }, rayStartParams: { 'num-cpus': '0' } } } })],
    good: [rayCluster({ head: { group: { resources: { licence: '1', CPU: '0' } } } })],
  }),
  check: eachClusterSpec(function* ({ groups }) {
    for (const group of groups.filter(({ spec }) => Object.keys(spec.value.resources ?? {}).length > 0)) {
      for (const [param, replacement] of Object.entries(REPLACEMENTS)) {
        yield* fault(
          nonEmpty(group.spec.at('rayStartParams', param)),
          `${describeGroup(group)} has both \`resources\` and the param \`${param}\``,
          `move the param into the group's \`resources\`, as ${replacement}`,
        );
      }
    }
  }),
});
