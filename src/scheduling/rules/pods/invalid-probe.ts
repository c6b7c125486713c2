import type { LifecycleHandler, Probe } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import type { NameCheck } from '../../model/names';
import { exactlyOne, fault, inRange, keyOf, named, oneOf, portNameFault, required } from './checks';
import { definePodRule, workerExample } from './pod-rule';

const PROBES = ['livenessProbe', 'readinessProbe', 'startupProbe'] as const;
const TIMINGS = [
  'initialDelaySeconds',
  'timeoutSeconds',
  'periodSeconds',
  'successThreshold',
  'failureThreshold',
] as const;
const DEFAULT_GRACE_SECONDS = 30;

export const invalidProbe = definePodRule({
  id: 'invalid-probe',
  summary: 'A probe or lifecycle hook has no handler, two handlers, or a value out of range.',
  explanation: `The API server refuses the pod, for example with \`must specify a handler type\`. KubeRay adds its own
probe only where the Ray container has none, so one that only changes the timing must repeat the handler. An init
container may have probes and hooks only as a sidecar, with \`restartPolicy: Always\`.`,
  example: workerExample(
    { container: { livenessProbe: { timeoutSeconds: 10 } } },
    { container: { livenessProbe: { timeoutSeconds: 10, tcpSocket: { port: 52365 } } } },
  ),
  *faults({ containers, spec }) {
    const { terminationGracePeriodSeconds: grace = DEFAULT_GRACE_SECONDS } = spec.value;
    for (const { field, isInit } of containers) {
      const set = [...PROBES, 'lifecycle' as const].filter((key) => field.value[key] !== undefined);
      for (const key of set) {
        if (isInit && field.value.restartPolicy !== 'Always') {
          const help = 'remove it, or make the container a sidecar with `restartPolicy: Always`';
          yield* fault(field.get(key), `an ordinary init container may not have a \`${key}\``, help);
        } else if (key === 'lifecycle') {
          yield* hookFaults(field.get(key).get('postStart'), grace);
          yield* hookFaults(field.get(key).get('preStop'), grace);
        } else {
          yield* probeFaults(field.get(key), key === 'readinessProbe');
        }
      }
    }
  },
});

function* probeFaults(probe: Field<Probe | undefined>, isReadiness: boolean): Iterable<Finding> {
  yield* exactlyOne(probe, ['exec', 'httpGet', 'tcpSocket', 'grpc'], `the handler of ${keyOf(probe)}`);
  yield* actionFaults(probe);
  yield* inRange(probe.get('grpc').get('port'), 1, 65535);
  yield* TIMINGS.flatMap((key) => inRange(probe.get(key), 0));
  if (!isReadiness && (probe.value?.successThreshold ?? 0) > 1) yield* inRange(probe.get('successThreshold'), 1, 1);
  const grace = probe.get('terminationGracePeriodSeconds');
  yield* isReadiness && grace.value !== undefined
    ? fault(grace, `a readiness probe may not have ${keyOf(grace)}`, 'remove it')
    : inRange(grace, 1);
}

function hookFaults(hook: Field<LifecycleHandler | undefined>, graceSeconds: number): Finding[] {
  if (hook.value === undefined) return [];
  const overslept = inRange(hook.get('sleep').get('seconds'), 0, graceSeconds < 0 ? 1 : graceSeconds);
  return [
    ...exactlyOne(hook, ['exec', 'httpGet', 'tcpSocket', 'sleep'], `the handler of ${keyOf(hook)}`),
    ...actionFaults(hook),
    ...overslept.map((finding) => ({
      ...finding,
      help: `${finding.help}, or raise \`terminationGracePeriodSeconds\``,
    })),
  ];
}

const headerNameFault: NameCheck = (name) =>
  /^[-A-Za-z0-9]+$/.test(name) ? undefined : 'must be letters, digits and `-`';

function* actionFaults(handler: Field<Pick<Probe, 'exec' | 'httpGet' | 'tcpSocket'> | undefined>): Iterable<Finding> {
  if (handler.value?.exec) yield* required(handler.get('exec').get('command'), 'an `exec` handler');
  const http = handler.get('httpGet');
  yield* oneOf(http.get('scheme'), ['HTTP', 'HTTPS']);
  for (const header of http.get('httpHeaders').items())
    yield* named(header.get('name'), 'header name', headerNameFault);
  for (const port of [http.get('port'), handler.get('tcpSocket').get('port')]) {
    const { value } = port;
    yield* typeof value === 'string'
      ? named(port.holding(value), 'port name', portNameFault)
      : inRange(port.holding(value), 1, 65535);
  }
}
