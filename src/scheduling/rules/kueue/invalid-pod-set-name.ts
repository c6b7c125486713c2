import { podSetNameField, queuedWorkloadsOf } from '../../kueue/webhooks';
import { groupBy } from '../../model/memoize';
import { dns1123LabelFault } from '../../model/names';
import { defineRule } from '../rule';
import { queuedCluster } from './examples';

export const invalidPodSetName = defineRule({
  id: 'invalid-pod-set-name',
  severity: 'error',
  stage: 'pod',
  summary: 'A group of a queued workload has a name that Kueue cannot give a pod set.',
  explanation: `Kueue names each pod set after its group, in lower case, and the names must then be distinct DNS
labels. Its webhook refuses a Ray worker group named \`head\`. It lets through \`submitter\` in a RayJob, a name with
\`.\` or \`_\`, and names that differ only in case, but can then create no Workload, and the object stays suspended.`,
  example: () => {
    const objects = (groupName: string): object[] => [queuedCluster({ workers: { group: { groupName } } })];
    return { bad: objects('head'), good: objects('workers') };
  },
  *check(scope) {
    for (const { queueing } of queuedWorkloadsOf(scope)) {
      for (const [name, same] of groupBy(queueing?.podSets ?? [], (podSet) => podSet.name)) {
        const fault = dns1123LabelFault(name);
        if (fault === undefined && same.length === 1) continue;
        const named = same.flatMap((podSet) => podSetNameField(podSet) ?? []);
        const at = named.at(-1);
        if (at === undefined) continue;
        const clash =
          named.length < same.length
            ? `is reserved for the pod set of the ${name}`
            : 'is that of another group too, in lower case';
        yield {
          at,
          message: `under a queue, the name \`${String(at.value)}\` ${fault ?? clash}`,
          help: 'rename the group',
        };
      }
    }
  },
});
