import { App } from 'cdk8s';
import { type RayClusterChartProps, WorkerGroup } from '../../../../src';
import { expandAsKubelet } from '../../../../src/scheduling/ray/shell/quote';
import { containerCommand } from '../../../../src/scheduling/ray/start/command';
import { rayCluster, refusal, specOf } from '../../../support/constructs';
import { AWKWARD, runRecorded, soundObjects } from '../../../support/ray-charts';

function start(group: any, isHead: boolean, rayScript?: string) {
  const env: Record<string, string> = { HOME: '/home/ray', RAY_ADDRESS: '127.0.0.1:6379' };
  const expand = (text: string) => expandAsKubelet(text, (name) => env[name]);
  for (const { name, value } of group.template.spec.containers[0].env ?? []) env[name] = expand(value);
  return runRecorded(containerCommand(group, { isHead, headAddress: 'head:6379' }).map(expand), env, rayScript);
}

function startHead(props: Partial<RayClusterChartProps>, rayScript?: string) {
  const app = new App();
  rayCluster(app, props);
  return start(soundObjects(app)[0].spec.headGroupSpec, true, rayScript);
}

test('arguments arrive as written, and Ray starts after them', () => {
  const { calls, status } = startHead({ beforeStart: [['record', ...AWKWARD, '']] });
  expect(calls).toEqual([['record', ...AWKWARD, ''], expect.arrayContaining(['ray', 'start', '--head', '--block'])]);
  expect(status).toBe(0);
});

test('a script may have lines, comments and exports that Ray sees', () => {
  const beforeStart = ['export A="$(echo one) $HOME" # before ray start\nrecord "$A";\n'];
  const { calls } = startHead({ beforeStart }, 'record "$A"');
  expect(calls.filter(([name]) => name === 'record')).toEqual(Array(2).fill(['record', 'one /home/ray']));
});

test.each(
  ['false', 'false\ntrue', 'false && true', 'false | cat', 'if', ['no-such-program'], ['A=b']].map((failing) => ({
    failing,
  })),
)('$failing stops the container', ({ failing }) => {
  const { calls, status } = startHead({ beforeStart: [failing, 'record later'] });
  expect(calls).toEqual([]);
  expect(status).not.toBe(0);
});

test("a worker runs the chart's commands, then its own, and none of `afterReady`", () => {
  const cluster = rayCluster(new App(), { beforeStart: ['record all'], afterReady: ['record ready'] });
  new WorkerGroup(cluster, 'cpu', { beforeStart: ['record own'] });
  const { calls } = start(specOf(cluster).workerGroupSpecs[0], false);
  expect(calls.map((call) => call.slice(0, 2).join(' '))).toEqual(['record all', 'record own', 'ray start']);
});

test("`afterReady` waits for the health check and writes to the container's log", () => {
  const healthyOnSecondTry = '[ "$1" = start ] || [ -e asked ] || { touch asked; exit 1; }';
  const afterReady = [['record', ...AWKWARD], 'echo loaded', 'false', 'record never'];
  const { calls, stdout, stderr, status } = startHead({ afterReady }, healthyOnSecondTry);
  const check = ['ray', 'health-check', '--address', '127.0.0.1:6379'];
  expect(calls.filter(([, verb]) => verb !== 'start')).toEqual([check, check, ['record', ...AWKWARD]]);
  expect(calls.filter(([, verb]) => verb === 'start')).toHaveLength(1);
  expect([status, stdout]).toEqual([0, 'loaded\n']);
  expect(stderr).toContain('an afterReady command failed');
});

test('a value of `rayStartParams` arrives as written', () => {
  const value = AWKWARD.join(' ');
  const { calls } = startHead({ head: { rayStartParams: { 'node-name': value } } });
  expect(calls).toEqual([expect.arrayContaining([`--node-name=${value}`, '--block'])]);
});

test('a command in `podTemplate` would displace them', () => {
  const podTemplate = { spec: { containers: [{ name: 'ray-head', args: ['true'] }] } };
  const error = refusal(() => startHead({ beforeStart: ['true'], head: { podTemplate } }));
  expect(error.issues[0]!.path).toEqual(['head', 'podTemplate']);
});
