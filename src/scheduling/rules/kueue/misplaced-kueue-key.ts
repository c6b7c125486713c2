import {
  ELASTIC_ANNOTATION,
  kueueAnnotation,
  kueueLabel,
  MAX_EXEC_TIME_LABEL,
  PRIORITY_CLASS_LABEL,
  QUEUE_LABEL,
} from '../../kueue/queue-name';
import { strayEntry, webhookWorkloadsOf } from '../../kueue/webhooks';
import { type Field, formatPath } from '../../model/field';
import type { Finding } from '../../model/finding';
import type { Workload } from '../../model/workload';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';

type Place = 'labels' | 'annotations';

/** Each key, and where Kueue reads it. */
const PLACES: ReadonlyMap<string, Place> = new Map([
  [QUEUE_LABEL, 'labels'],
  [PRIORITY_CLASS_LABEL, 'labels'],
  [MAX_EXEC_TIME_LABEL, 'labels'],
  [ELASTIC_ANNOTATION, 'annotations'],
]);
const LIKE_QUEUE_LABEL = /kueue.*\/queue[-_]?(name)?$/i;

export const misplacedKueueKey = defineRule({
  id: 'misplaced-kueue-key',
  severity: 'warning',
  stage: 'queue',
  summary: "One of Kueue's labels or annotations is where Kueue does not read it.",
  explanation: `Kueue reads the queue, the priority class and the longest execution time from labels, and
\`kueue.x-k8s.io/elastic-job\` from an annotation, all on the top-level object. A queue label on a pod template does
not queue the workload: at most its pods are queued one by one, with no guarantee that all start. A RayCronJob passes
neither labels nor annotations to its RayJobs, so only a LocalQueue named \`default\` can queue them.`,
  example: () => ({
    bad: [rayCluster({ workers: { metadata: QUEUED } })],
    good: [rayCluster({ metadata: QUEUED })],
  }),
  *check(scope) {
    for (const workload of webhookWorkloadsOf(scope)) {
      for (const [key, place] of PLACES) {
        const read = place === 'labels' ? kueueLabel(workload, key) : kueueAnnotation(workload, key);
        const at = read.value === undefined ? strayEntry(workload, key) : undefined;
        if (at) yield misplaced(at, key, read);
      }
      yield* nearMisses(workload);
    }
  },
});

function misplaced(at: Field, key: string, read: Field): Finding {
  const { kind } = at.manifest;
  if (kind === 'RayCronJob') {
    const help = 'remove it; a LocalQueue named `default` queues every RayJob of its namespace';
    return { at, message: `the RayJobs of a RayCronJob do not get \`${key}\` where Kueue reads it`, help };
  }
  const place = formatPath(read.path.slice(0, -1));
  return { at, message: `Kueue does not read \`${key}\` here`, help: `move it to the ${kind}'s \`${place}\`` };
}

function* nearMisses(workload: Workload): Iterable<Finding> {
  const elastic = kueueAnnotation(workload, ELASTIC_ANNOTATION);
  if (elastic.value !== undefined && !['true', 'false'].includes(elastic.value)) {
    yield { at: elastic, message: `\`${elastic.value}\` does not make a job elastic`, help: 'write exactly `"true"`' };
  }
  if (kueueLabel(workload, QUEUE_LABEL).value !== undefined) return;
  for (const [key, at] of workload.manifest.labels.entries()) {
    if (key === QUEUE_LABEL || !LIKE_QUEUE_LABEL.test(key)) continue;
    yield { at, message: `Kueue does not read the label \`${key}\``, help: `use \`${QUEUE_LABEL}\`` };
  }
}
