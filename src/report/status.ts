import { describeObject } from '../scheduling/model/manifest';
import type { WorkloadState, WorkloadStatus } from '../scheduling/status/model';
import { painter, printable, table } from './terminal';
import { formatDiagnostic } from './text';

const FAULTS: readonly WorkloadState[] = [
  'unschedulable',
  'image-pull-error',
  'crash-loop',
  'failed-validation',
  'failed',
];
const LONGEST_REASON = 100;

/** One line a workload. */
export function formatStatusList(workloads: readonly WorkloadStatus[]): string {
  const rows = workloads.map((workload) => {
    const { object, state, message } = workload;
    const reason = message.length > LONGEST_REASON ? `${message.slice(0, LONGEST_REASON - 3)}...` : message;
    return [object.kind, object.name, state, readiness(workload), reason];
  });
  return `${table([['KIND', 'NAME', 'STATE', 'READY', 'REASON'], ...rows])}\n`;
}

/** All that is known of one workload. */
export function formatStatus(workload: WorkloadStatus, color = false): string {
  const { object, state, outlook, message, notes, diagnostics, groups, endpoints } = workload;
  const paint = painter(color);
  const style = FAULTS.includes(state) ? 'error' : outlook === 'reached' ? 'good' : 'warning';
  const headline = [
    `${paint('strong', printable(describeObject(object)))}: ${paint(style, state)}`,
    `  ${printable(message)}`,
    ...notes.map((note) => `  ${paint('strong', 'note:')} ${printable(note)}`),
  ];
  const groupRows = groups.map(({ cluster, name, desired, created, ready }) => [
    cluster,
    name,
    ...[desired, created, ready].map(String),
  ]);
  const endpointRows = endpoints.map(({ name, address, externalAddress, portForward }) => [
    name,
    externalAddress === undefined ? address : `${address}, ${externalAddress}`,
    portForward,
  ]);
  const blocks = [
    headline.join('\n'),
    ...diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, { color })),
    ...(groups.length > 0 ? [table([['CLUSTER', 'GROUP', 'DESIRED', 'CREATED', 'READY'], ...groupRows])] : []),
    ...(endpoints.length > 0 ? [table([['PORT', 'ADDRESS', 'FROM THIS MACHINE'], ...endpointRows])] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}

/** A line of progress, with no line break. */
export function formatProgress(workload: WorkloadStatus): string {
  return printable(
    `${describeObject(workload.object)}: ${workload.state}, ${readiness(workload)} pods ready: ${workload.message}`,
  );
}

function readiness({ groups }: WorkloadStatus): string {
  const total = (key: 'ready' | 'desired'): number => groups.reduce((sum, group) => sum + group[key], 0);
  return `${total('ready')}/${total('desired')}`;
}
