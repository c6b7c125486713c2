import { topologyRequestOf } from '../../kueue/topology/request';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../model/memoize';
import { isUnresolved } from '../../model/unresolved';
import { counted, listed } from '../../model/wording';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { type AnnotatedPodSet, annotatedPodSets } from './annotated';
import { asking, RACK } from './examples';

export const invalidPodSetGroup = defineRule({
  id: 'invalid-pod-set-group',
  severity: 'error',
  stage: 'pod',
  summary: 'The pod sets that share a group name are not one leader and its workers.',
  explanation: `A group puts a leader in the same topology domain as its workers. Kueue's webhook wants exactly two pod
sets in it, one of them a single pod, and the same required or preferred level on both.`,
  example: () => {
    const workers = asking({ required: RACK, group: 'together' });
    return { bad: [rayCluster({ workers })], good: [rayCluster({ head: workers, workers })] };
  },
  *check(scope) {
    const judged = annotatedPodSets(scope).filter(({ workload }) =>
      workload.manifest.is('RayCluster', 'RayJob', 'RayService', 'RayCronJob', 'JobSet', 'TrainJob', 'LeaderWorkerSet'),
    );
    for (const podSets of groupBy(judged, ({ workload }) => workload).values()) {
      // A name that is not known yet may be that of any group.
      if (podSets.some(({ podSet }) => isUnresolved(topologyRequestOf(podSet)?.group))) continue;
      for (const [name, members] of groupBy(podSets, ({ podSet }) => topologyRequestOf(podSet)?.group)) {
        const fault = name === undefined ? undefined : groupFault(`the pod set group \`${name}\``, members);
        if (fault) yield fault;
      }
    }
  },
});

function groupFault(group: string, members: readonly [AnnotatedPodSet, ...AnnotatedPodSet[]]): Finding | undefined {
  const [first, second, third] = members;
  const at = (third ?? second ?? first).annotations.group;
  if (second === undefined || third !== undefined) {
    return {
      at,
      message: `${group} has ${counted(members.length, 'member')}, and must have two`,
      notes: [`its name is on ${listed(members.map(({ podSet }) => podSet.name))}`],
      help: "put the name on one leader's template and one workers' template",
    };
  }
  if (first.podSet.count !== 1 && second.podSet.count !== 1) {
    const notes = members.map(({ podSet }) => `\`${podSet.name}\` has ${counted(podSet.count, 'pod')}`);
    return {
      at,
      message: `${group} has no leader`,
      notes,
      help: 'make one of the two a single pod, or remove the group name',
    };
  }
  const [one, other] = members.map(({ podSet }) => {
    const request = topologyRequestOf(podSet);
    return `${request?.mode} \`${request?.level}\``;
  });
  if (one === other) return undefined;
  return {
    at: topologyRequestOf(second.podSet)?.at ?? at,
    message: `the members of ${group} ask for different topologies`,
    notes: [`\`${first.podSet.name}\` has ${one}`, `\`${second.podSet.name}\` has ${other}`],
    help: 'give both the same annotation and level',
  };
}
