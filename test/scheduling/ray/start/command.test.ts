import { execFileSync } from 'node:child_process';
import {
  containerCommand,
  type GroupData,
  rayStartCommand,
  type StartContext,
} from '../../../../src/scheduling/ray/start/command';

const WORKER = { isHead: false, headAddress: 'head:6379' };
const group = (container: object, rest: Partial<GroupData> = {}): GroupData => ({
  ...rest,
  template: { spec: { containers: [container] } },
});

/** The arguments that `ray` gets when bash runs the container's command. */
function argumentsOf(data: GroupData, context: StartContext = WORKER) {
  const script = `ulimit() { :; }; ray() { printf '%s\\n' "$@"; }; ${containerCommand(data, context).at(-1)}`;
  return execFileSync('bash', ['-c', script], { encoding: 'utf8' }).trimEnd().split('\n');
}

test('the operator fills in, sorts and renders the params', () => {
  const limits = { cpu: '1500m', memory: '1Gi', 'nvidia.com/mig-1g.10gb': 2, 'google.com/tpu': 4 };
  const data = group(
    { resources: { limits } },
    {
      resources: { slot: '2k' },
      labels: { b: '2', a: '' },
      rayStartParams: { block: 'false', verbose: 'TRUE', 'log-color': 'false', 'no-monitor': 'false' },
    },
  );
  expect(argumentsOf(data)).toEqual([
    'start',
    '--address=head:6379',
    '--block',
    '--dashboard-agent-listen-port=52365',
    '--labels=a=,b=2',
    '--log-color=false',
    '--memory=1073741824',
    '--metrics-export-port=8080',
    '--num-cpus=2',
    '--num-gpus=2',
    '--resources={"TPU":4,"slot":2000}',
    '--verbose',
  ]);
});

test('the head gets its own, and memory is never taken from a request', () => {
  const context = { ...WORKER, isHead: true, autoscaling: true, redis: { username: false, password: true } };
  expect(rayStartCommand(group({ resources: { requests: { cpu: 1, memory: '1Gi' } } }), context)).toBe(
    'ray start --head  --block  --dashboard-agent-listen-port=52365  --dashboard-host=0.0.0.0  --metrics-export-port=8080  --no-monitor  --num-cpus=1  --redis-password=$REDIS_PASSWORD ',
  );
});

test('escaped JSON keeps the operator from counting GPUs', () => {
  const command = (resources: string) =>
    rayStartCommand(group({ resources: { limits: { 'amd.com/gpu': 1 } } }, { rayStartParams: { resources } }), WORKER);
  expect(command(`'{"a": 1}'`)).toContain('--num-gpus=1');
  expect(command('"{\\"a\\": 1}"')).not.toContain('--num-gpus');
});

test("the user's command runs first, unless it starts Ray or is told to stand", () => {
  expect(argumentsOf(group({ command: ['echo'], args: ['a   b'] })).slice(0, 2)).toEqual(['a b', 'start']);
  expect(containerCommand(group({ command: ['sh', '-c'], args: ['ray start'] }), WORKER)).toEqual([
    'sh',
    '-c',
    'ray start',
  ]);
  expect(containerCommand(group({ args: ['run'] }), { ...WORKER, overwrite: true })).toEqual(['run']);
});

test.each([
  ['0.3', '0.30000000000000004'],
  ['1.1k', '1100'],
  ['0.5Ki', '512'],
])('the group resource %s reaches Ray as %s', (slot, amount) => {
  expect(rayStartCommand(group({}, { resources: { slot } }), WORKER)).toContain(`'{"slot":${amount}}'`);
});

test.each(['null', '{"a":null}'])('the operator still counts GPUs beside the resources %s', (resources) => {
  const data = group({ resources: { limits: { 'nvidia.com/gpu': 2 } } }, { rayStartParams: { resources } });
  expect(rayStartCommand(data, WORKER)).toContain('--num-gpus=2');
});
