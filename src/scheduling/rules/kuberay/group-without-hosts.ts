import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { below, eachCluster } from './checks';

export const groupWithoutHosts = defineRule({
  id: 'group-without-hosts',
  severity: 'warning',
  stage: 'advice',
  summary: 'The `numOfHosts` of a group is less than 1.',
  explanation: `A group has \`replicas\` times \`numOfHosts\` pods, so with 0 it never has any. Inside a RayJob or
RayService a 0 is lost on the way to the cluster, and counts as 1.`,
  example: () => ({
    bad: [rayCluster({ workers: { group: { numOfHosts: 0 } } })],
    good: [rayCluster({ workers: { group: { numOfHosts: 1 } } })],
  }),
  check: eachCluster(({ workers }) =>
    workers.flatMap(({ name, spec, hosts }) =>
      fault(
        below(spec.get('numOfHosts'), 1),
        `group \`${name}\` has \`numOfHosts\` ${spec.value.numOfHosts}, ${hosts === 0 ? 'and so gets no pods' : 'which counts as 1 here'}`,
        'remove `numOfHosts`; for an empty group, set `replicas: 0`',
      ),
    ),
  ),
});
