import {
  ADMISSION_GATES_ANNOTATION,
  ELASTIC_ANNOTATION,
  isElastic,
  kueueAnnotation,
  kueueLabel,
  managedOwnerOf,
  MAX_EXEC_TIME_LABEL,
  PRIORITY_CLASS_LABEL,
  QUEUE_LABEL,
  queueNameOf,
} from '../../kueue/queue-name';
import { strayEntry, watchedWorkloadsOf } from '../../kueue/webhooks';
import type { Field } from '../../model/field';
import { notChecked } from '../../model/finding';
import type { Workload } from '../../model/workload';
import { MIN_PARALLELISM_ANNOTATION } from '../../readers/neighbours/job';
import { GROUP_COUNT_ANNOTATION } from '../../readers/neighbours/pod-group';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';

const LABELS = [PRIORITY_CLASS_LABEL, MAX_EXEC_TIME_LABEL];
const ANNOTATIONS = [ADMISSION_GATES_ANNOTATION, MIN_PARALLELISM_ANNOTATION, GROUP_COUNT_ANNOTATION];

export const missingQueueLabel = defineRule({
  id: 'missing-queue-label',
  severity: 'warning',
  stage: 'queue',
  summary: 'A workload has settings for Kueue, but is in no queue.',
  explanation: `Without the label \`kueue.x-k8s.io/queue-name\`, or a LocalQueue named \`default\`, Kueue makes no
Workload. A priority class, a time limit, an admission gate, a least parallelism and a pod group then have no effect. An
elastic job fares worse: Kueue's webhook gates its pods all the same, and only admission lifts that gate, so they stay
\`SchedulingGated\` wherever Kueue is installed.`,
  example: () => {
    const annotations = { [ELASTIC_ANNOTATION]: 'true' };
    return {
      bad: [rayCluster({ metadata: { annotations } })],
      good: [rayCluster({ metadata: { ...QUEUED, annotations } })],
    };
  },
  *check(scope) {
    for (const workload of watchedWorkloadsOf(scope)) {
      const { manifest } = workload;
      if (queueNameOf(workload, scope) !== undefined || managedOwnerOf(manifest)) continue;
      const elastic = isElastic(workload, scope);
      const [key, at] = elastic
        ? [ELASTIC_ANNOTATION, kueueAnnotation(workload, ELASTIC_ANNOTATION)]
        : (firstSetting(workload) ?? []);
      if (elastic)
        yield notChecked(manifest, 'if Kueue is installed, it gates the pods of an elastic job with no queue');
      // A queue label in the wrong place has a rule of its own.
      if (at === undefined || strayEntry(workload, QUEUE_LABEL)) continue;
      yield {
        at,
        message: `\`${manifest.name}\` is in no queue, so \`${key}\` ${elastic ? 'keeps its pods gated' : 'has no effect'}`,
        help: `add the label \`${QUEUE_LABEL}\`, or remove this`,
      };
    }
  },
});

function firstSetting(workload: Workload): readonly [key: string, at: Field] | undefined {
  return [
    ...LABELS.map((key) => [key, kueueLabel(workload, key)] as const),
    ...ANNOTATIONS.map((key) => [key, kueueAnnotation(workload, key)] as const),
  ].find(([, at]) => at.value);
}
