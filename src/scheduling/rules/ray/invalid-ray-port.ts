import type { Finding } from '../../model/finding';
import { integerOption, type RayStart } from '../../ray/start';
import { DEFAULT_WORKER_PORTS, fixedPorts, isUsablePort, USABLE_PORTS, workerPortList } from '../../ray/start/ports';
import { defineRule } from '../rule';
import { eachStart, withParams, workersExample } from './shared';

const { min: LOWEST, max: HIGHEST } = USABLE_PORTS;
const HELP = `use a port from ${LOWEST} to ${HIGHEST}`;
/** The options whose range Ray checks, and whether each may be 0. */
const CHECKED = new Map([
  ['min-worker-port', true],
  ['max-worker-port', true],
  ['runtime-env-agent-port', true],
  ['ray-client-server-port', false],
]);

export const invalidRayPort = defineRule({
  id: 'invalid-ray-port',
  severity: 'error',
  stage: 'ray',
  summary: 'A port or the range of worker ports is outside what `ray start` takes.',
  explanation: `Worker, client and runtime-env agent ports must lie from ${LOWEST} to ${HIGHEST}, and \`max-worker-port\` must
be above \`min-worker-port\`. The range is ${DEFAULT_WORKER_PORTS.min} to ${DEFAULT_WORKER_PORTS.max} by default, so
moving one end past the other is enough to make \`ray start\` exit.`,
  example: () =>
    workersExample(
      withParams({ 'min-worker-port': '20000' }),
      withParams({ 'min-worker-port': '20000', 'max-worker-port': '29999' }),
    ),
  check: eachStart(function* (start) {
    const outOfRange = [...rangeFaults(start)];
    yield* outOfRange.length > 0 ? outOfRange : orderFaults(start);
  }),
});

function* rangeFaults(start: RayStart): Iterable<Finding> {
  for (const [flag, mayBeZero] of CHECKED) {
    const [at, port] = [start.options.get(flag)?.at, integerOption(start, flag)];
    if (!at || port === undefined || isUsablePort(port) || (port === 0 && mayBeZero)) continue;
    yield { at, message: `\`--${flag}\` cannot be ${port}`, help: HELP };
  }
  for (const { flag, first, at } of fixedPorts(start)) {
    if (!at || CHECKED.has(flag) || (first >= 0 && first <= HIGHEST)) continue;
    // Ray may carry on without an agent or a dashboard that cannot listen.
    yield { at, message: `\`--${flag}\` is ${first}, which is no port`, help: HELP, unproven: flag !== 'port' };
  }
  const list = start.options.get('worker-port-list');
  if (list && !workerPortList(start).every(isUsablePort)) {
    const message = `\`--worker-port-list\` has an entry that is not a port from ${LOWEST} to ${HIGHEST}`;
    yield { at: list.at, message, help: 'list single ports, with commas between them' };
  }
}

function* orderFaults(start: RayStart): Iterable<Finding> {
  const min = integerOption(start, 'min-worker-port', DEFAULT_WORKER_PORTS.min);
  const max = integerOption(start, 'max-worker-port', DEFAULT_WORKER_PORTS.max);
  const option = start.options.get('max-worker-port') ?? start.options.get('min-worker-port');
  if (!option || min === undefined || !max || max > min) return;
  const message = `\`max-worker-port\` (${max}) is not above \`min-worker-port\` (${min})`;
  yield { at: option.at, message, help: 'set both, with room between them for a port for each worker process' };
}
