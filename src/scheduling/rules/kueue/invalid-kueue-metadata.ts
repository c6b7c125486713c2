import {
  ADMISSION_GATES_ANNOTATION,
  kueueAnnotation,
  kueueLabel,
  MAX_EXEC_TIME_LABEL,
  prebuiltWorkloadOf,
  QUEUE_LABEL,
  queueNameOf,
} from '../../kueue/queue-name';
import { webhookWorkloadsOf } from '../../kueue/webhooks';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { parseInt64 } from '../../model/labels';
import { groupBy } from '../../model/memoize';
import { dnsSubdomainFault } from '../../model/names';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';

const LONGEST_GATE = 63;
const GATE = /^([^/]+)\/[\w/\-.~%!$&'()*+;=:]+$/;
/** Their webhooks check only the queue's name and the gates. */
const POD_OWNERS: readonly (string | undefined)[] = ['LeaderWorkerSet', 'Deployment', 'StatefulSet'];

export const invalidKueueMetadata = defineRule({
  id: 'invalid-kueue-metadata',
  severity: 'error',
  stage: 'pod',
  summary: "One of Kueue's labels or annotations has a value that its webhook refuses.",
  explanation: `These hold with or without a queue. \`kueue.x-k8s.io/queue-name\` and \`prebuilt-workload-name\` are
DNS subdomains, so they may not be empty or have capitals or \`_\`. \`max-exec-time-seconds\` is a whole number above
0. \`admission-gated-by\` is a list, separated by commas, of distinct names of at most 63 characters in the form
\`example.com/gate\`. A JAXJob can have no prebuilt Workload.`,
  example: () => {
    const objects = (name: string): object[] => [rayCluster({ metadata: { labels: { [QUEUE_LABEL]: name } } })];
    return { bad: objects('Team_A'), good: objects('team-a') };
  },
  *check(scope) {
    for (const workload of webhookWorkloadsOf(scope)) {
      const queueName = kueueLabel(workload, QUEUE_LABEL);
      // A default queue takes the place of an empty label before it is validated.
      if (queueName.value || queueNameOf(workload, scope) === undefined) yield* nameFaults(queueName, 'queue');
      yield* gateFaults(kueueAnnotation(workload, ADMISSION_GATES_ANNOTATION));
      if (POD_OWNERS.includes(workload.manifest.type)) continue;
      const prebuilt = prebuiltWorkloadOf(workload);
      if (prebuilt.value && workload.manifest.type === 'JAXJob') {
        yield { at: prebuilt, message: 'a JAXJob cannot have a prebuilt Workload', help: 'remove the key' };
      } else yield* nameFaults(prebuilt, 'Workload');
      yield* timeFaults(kueueLabel(workload, MAX_EXEC_TIME_LABEL));
    }
  },
});

function* nameFaults(at: Field<string | undefined>, noun: string): Iterable<Finding> {
  if (at.value === undefined) return;
  const fault = dnsSubdomainFault(at.value);
  const message = at.value === '' ? `the ${noun} name is empty` : `the ${noun} name \`${at.value}\` ${fault}`;
  if (fault) yield { at, message, help: `give the name of the ${noun} as it was created, or remove the key` };
}

function* timeFaults(at: Field<string | undefined>): Iterable<Finding> {
  if (at.value === undefined || (parseInt64(at.value) ?? 0n) > 0n) return;
  const message = `the longest execution time must be a whole number of seconds above 0, not \`${at.value}\``;
  yield { at, message, help: 'write the seconds with no unit, such as `"3600"`, or remove the label' };
}

function* gateFaults(at: Field<string | undefined>): Iterable<Finding> {
  const gates = at.value?.trim() ? at.value.split(',').map((gate) => gate.trim()) : [];
  const help = 'list each gate once, in the form `example.com/gate`, with commas between them';
  for (const [gate, { length: times }] of groupBy(gates, (each) => each)) {
    const fault = gateFault(gate) ?? (times > 1 ? 'is listed twice' : undefined);
    if (fault)
      yield { at, message: gate ? `the admission gate \`${gate}\` ${fault}` : 'an admission gate is empty', help };
  }
}

function gateFault(gate: string): string | undefined {
  if (gate.length > LONGEST_GATE) return `has ${gate.length} characters, and the most is ${LONGEST_GATE}`;
  return dnsSubdomainFault(GATE.exec(gate)?.[1] ?? '') && 'is not a path that starts with a domain';
}
