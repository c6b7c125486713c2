import { kueueLabel, QUEUE_LABEL, queueNameOf } from '../../kueue/queue-name';
import { workloadsOf } from '../../readers';
import { QUEUED } from '../examples';
import { defineRule } from '../rule';
import { trainingJob } from './examples';

export const nothingToQueue = defineRule({
  id: 'nothing-to-queue',
  severity: 'error',
  stage: 'pod',
  summary: 'A queued workload has no pod set that Kueue counts.',
  explanation: `Kueue suspends the job, cannot make a Workload with no pod sets, and so never resumes it. That befalls
a JobSet with no replicated jobs, and a TFJob none of whose roles is spelt as Kueue expects.`,
  example: () => ({
    bad: [trainingJob('TFJob', { worker: {} }, { metadata: QUEUED })],
    good: [trainingJob('TFJob', { Worker: {} }, { metadata: QUEUED })],
  }),
  *check(scope) {
    for (const workload of workloadsOf(scope)) {
      const { manifest, queueing, unchecked = [] } = workload;
      if (queueing?.podSets.length !== 0 || unchecked.length > 0 || queueNameOf(workload, scope) === undefined)
        continue;
      yield {
        at: kueueLabel(workload, QUEUE_LABEL),
        message: `Kueue finds no pods in the ${manifest.kind} \`${manifest.name}\``,
        help:
          manifest.type === 'JobSet'
            ? 'add a replicated job'
            : 'give it a job or role that Kueue knows, such as `Worker`',
      };
    }
  },
});
