import type { Field } from '../model/field';
import type { Manifest } from '../model/manifest';
import { counted, listed } from '../model/wording';
import { eventText, type Family } from './family';
import type { WorkloadState } from './model';
import { queueReading } from './queue';
import {
  conditionOf,
  holds,
  isDeleting,
  itemsOf,
  numberOf,
  type Reading,
  stuck,
  textOf,
  waiting,
  withDetail,
} from './reading';

/** The worst first. */
const POD_STATES: readonly WorkloadState[] = [
  'crash-loop',
  'image-pull-error',
  'unschedulable',
  'queued',
  'pods-pending',
  'running',
];

const PULL_FAULTS = /^(?:ErrImagePull|ImagePullBackOff|InvalidImageName|ErrImageNeverPull|ImageInspectError)$/;
/** What a registry says of an image that is not there, or not for this pod. Any other fault may pass. */
const LASTING_PULL_FAULTS =
  /InvalidImageName|ErrImageNeverPull|not ?found|manifest unknown|does not exist|access denied|unauthorized|403 Forbidden|no match for platform/i;
/** A container may crash a few times while it waits for something else to start. */
const LASTING_RESTARTS = 5;
const ROUTINE_WAITS = ['', 'ContainerCreating', 'PodInitializing'];

/** The reading of the pod that is worst off. Undefined when every pod is ready. */
export function worstPod(family: Family, pods: readonly Manifest[]): Reading | undefined {
  const rank = ({ state, outlook, notes }: Reading): number =>
    POD_STATES.indexOf(state) * 4 + (outlook === 'stuck' ? 0 : 2) + (notes.length > 0 ? 0 : 1);
  const readings = pods.flatMap((pod) => (isDeleting(pod) ? [] : (podReading(pod, family) ?? [])));
  const [worst, ...rest] = readings.sort((a, b) => rank(a) - rank(b));
  const alike = rest.filter(({ state }) => state === worst?.state).length;
  return worst && alike > 0
    ? { ...worst, notes: [...worst.notes, `${counted(alike, 'more pod')} in this state`] }
    : worst;
}

function podReading(pod: Manifest, family: Family): Reading | undefined {
  const { root } = pod;
  const subject = `pod \`${pod.name}\``;
  const phase = textOf(root, 'status.phase');
  if (phase === 'Succeeded' || holds(pod, 'Ready')) return undefined;

  const gates = itemsOf(root, 'spec.schedulingGates').map((gate) => textOf(gate, 'name'));
  if (gates.length > 0) {
    const message = `${subject} is held by the scheduling gate ${listed(gates)}`;
    if (!gates.some((gate) => gate.startsWith('kueue.x-k8s.io/'))) return waiting('pods-pending', message);
    return waiting('queued', message, queueReading(family.workloads)?.message ?? '');
  }

  const events = family.eventsOf(pod);
  const scheduled = conditionOf(pod, 'PodScheduled');
  if (textOf(scheduled, 'status') === 'False' && textOf(scheduled, 'reason') === 'Unschedulable') {
    const scaling = events.findLast((event) => /ScaleUp|^Nominated$/.test(textOf(event, 'reason')));
    return waiting(
      'unschedulable',
      withDetail(`${subject} has no node`, textOf(scheduled, 'message')),
      eventText(scaling),
    );
  }

  const warnings = events.filter(
    (event) => textOf(event, 'type') === 'Warning' && textOf(event, 'reason') !== 'FailedScheduling',
  );
  const containers = [...itemsOf(root, 'status.initContainerStatuses'), ...itemsOf(root, 'status.containerStatuses')];
  const fault =
    firstOf(containers, (container) => crash(container, pod)) ??
    firstOf(containers, (container) => pullFault(container, subject, warnings));
  if (fault) return fault;
  if (phase === 'Failed')
    return waiting('crash-loop', withDetail(`${subject} has failed`, textOf(root, 'status.reason')));
  const cause = firstOf(containers, unusualWait) ?? eventText(warnings.at(-1));
  if (phase === 'Running' && !firstOf(containers, unusualWait))
    return waiting('running', `${subject} runs, but is not ready`, cause);
  return waiting('pods-pending', `${subject} ${stageOf(pod)}`, cause);
}

function firstOf<T>(containers: readonly Field[], read: (container: Field) => T | undefined): T | undefined {
  return containers.map(read).find((found) => found !== undefined);
}

function crash(container: Field, pod: Manifest): Reading | undefined {
  const isLooping = textOf(container, 'state.waiting.reason') === 'CrashLoopBackOff';
  const end = container.at(isLooping ? 'lastState' : 'state', 'terminated');
  const exitCode = numberOf(end, 'exitCode');
  if (!isLooping && !exitCode) return undefined;
  const name = textOf(container, 'name');
  const restarts = numberOf(container, 'restartCount') ?? 0;
  const how = [
    textOf(end, 'reason'),
    exitCode === undefined ? '' : `exit code ${exitCode}`,
    counted(restarts, 'restart'),
  ];
  const message = `container \`${name}\` of pod \`${pod.name}\` crashes (${how.filter(Boolean).join(', ')})`;
  const help = textOf(end, 'reason') === 'OOMKilled' ? 'raise its memory limit' : '`kubectl logs --previous` shows why';
  return (restarts >= LASTING_RESTARTS ? stuck : waiting)('crash-loop', message, help);
}

function pullFault(container: Field, subject: string, warnings: readonly Field[]): Reading | undefined {
  const [reason, detail] = [textOf(container, 'state.waiting.reason'), textOf(container, 'state.waiting.message')];
  if (!PULL_FAULTS.test(reason)) return undefined;
  // While it backs off, an older kubelet tells the cause only in an event.
  const cause = warnings.map(eventText).findLast((text) => text.startsWith('Failed to pull')) ?? '';
  const message = withDetail(`${subject} cannot pull \`${textOf(container, 'image')}\``, detail || reason);
  const isLasting = LASTING_PULL_FAULTS.test([reason, detail, cause].join(' ').replace(/"[^"]*"/g, ''));
  return (isLasting ? stuck : waiting)('image-pull-error', message, cause);
}

function unusualWait(container: Field): string | undefined {
  const reason = textOf(container, 'state.waiting.reason');
  return ROUTINE_WAITS.includes(reason) ? undefined : withDetail(reason, textOf(container, 'state.waiting.message'));
}

function stageOf({ root }: Manifest): string {
  const init = itemsOf(root, 'status.initContainerStatuses').find((each) => each.at('state', 'running').present());
  if (init) return `waits for its init container \`${textOf(init, 'name')}\``;
  return textOf(root, 'spec.nodeName') === '' ? 'waits for the scheduler' : 'is starting its containers';
}
