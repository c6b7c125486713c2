import { object } from '../examples';
import { defineAdmissionRule } from './admission-rule';
import { queuedCluster, standardQueue } from './examples';

export const inadmissibleRequest = defineAdmissionRule({
  id: 'inadmissible-request',
  severity: 'error',
  summary: 'The requests that Kueue counts for a pod break its limits or a LimitRange.',
  explanation: `The API server copies a limit to a missing request and then applies a LimitRange's defaults. Kueue
does it the other way round, and it raises the requests of a fault-tolerant Ray head to 200m and 256Mi. A pod that
would be valid can so have a request above its limit, or a total below the namespace's minimum, and is then never
admitted. State requests beside limits.`,
  example: () => {
    const objects = (requests?: object): object[] => [
      object('v1', 'LimitRange', 'defaults', {
        spec: { limits: [{ type: 'Container', defaultRequest: { cpu: '2' } }] },
      }),
      ...standardQueue(),
      queuedCluster({ head: { container: { resources: { requests } } }, workers: [] }),
    ];
    return { bad: objects(), good: objects({ cpu: '1' }) };
  },
});
