import type { JobSpec } from '../../../imports/types';
import { EXEMPT_NAMESPACES, isElastic, kueueAnnotation } from '../../kueue/queue-name';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { parseInt64 } from '../../model/labels';
import type { Manifest } from '../../model/manifest';
import { counted } from '../../model/wording';
import { workloadsOf } from '../../readers';
import { MIN_PARALLELISM_ANNOTATION, podsAtOnce } from '../../readers/neighbours/job';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { job } from './examples';

const SYNC_ANNOTATION = 'kueue.x-k8s.io/job-completions-equal-parallelism';
// As Go reads a boolean.
const TRUE = ['1', 't', 'T', 'true', 'True', 'TRUE'];
const FALSE = ['0', 'f', 'F', 'false', 'False', 'FALSE'];

export const invalidPartialAdmission = defineRule({
  id: 'invalid-partial-admission',
  severity: 'error',
  stage: 'pod',
  summary: "Kueue refuses a Job's annotations for partial admission.",
  explanation: `\`kueue.x-k8s.io/job-min-parallelism\` lets Kueue start a Job with fewer pods. It is a whole number
from 1 to one less than the pods that run at once, and does not go with an elastic job.
\`kueue.x-k8s.io/job-completions-equal-parallelism\` is a boolean, and can be true only for an Indexed Job whose two
numbers are equal. These hold with or without a queue.`,
  example: () => {
    const objects = (least: string): object[] => [
      job({ metadata: { annotations: { [MIN_PARALLELISM_ANNOTATION]: least } }, spec: { parallelism: 4 } }),
    ];
    return { bad: objects('4'), good: objects('2') };
  },
  *check(scope) {
    for (const workload of workloadsOf(scope)) {
      const spec = jobSpecOf(workload.manifest);
      if (!spec || EXEMPT_NAMESPACES.includes(workload.manifest.namespace)) continue;
      yield* minimumFaults(
        kueueAnnotation(workload, MIN_PARALLELISM_ANNOTATION),
        podsAtOnce(spec),
        isElastic(workload, scope),
      );
      yield* syncFaults(kueueAnnotation(workload, SYNC_ANNOTATION), spec);
    }
  },
});

function jobSpecOf(manifest: Manifest): JobSpec | undefined {
  if (manifest.is('CronJob')) return manifest.body.spec.jobTemplate.spec;
  return manifest.is('Job') ? manifest.body.spec : undefined;
}

function minimumFaults(at: Field<string | undefined>, pods: number, elastic: boolean): Finding[] {
  if (at.value === undefined) return [];
  if (elastic) return fault(at, 'an elastic Job cannot be admitted in part', 'remove one of the two annotations');
  const least = parseInt64(at.value) ?? 0n;
  return fault(
    (least < 1n || least >= BigInt(pods)) && at,
    `the least parallelism must be a whole number above 0 and below the Job's ${counted(pods, 'pod')}, not \`${at.value}\``,
    pods > 1 ? `give a number from 1 to ${pods - 1}, or remove the annotation` : 'remove the annotation',
  );
}

function syncFaults(
  at: Field<string | undefined>,
  { completionMode, parallelism = 1, completions = 1 }: JobSpec,
): Finding[] {
  if (at.value === undefined || FALSE.includes(at.value)) return [];
  if (!TRUE.includes(at.value)) return fault(at, `\`${at.value}\` is not a boolean`, 'write `"true"` or `"false"`');
  if (completionMode !== 'Indexed')
    return fault(
      at,
      'only an Indexed Job can keep `completions` equal to `parallelism`',
      'set `completionMode: Indexed`, or remove the annotation',
    );
  return fault(
    parallelism !== completions && at,
    `\`completions\` is ${completions} and \`parallelism\` is ${parallelism}, though they are to stay equal`,
    'make them equal, or remove the annotation',
  );
}
