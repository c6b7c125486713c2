import { type GroupParts, rayCronJob, rayJob } from '../../../../src/scheduling/rules/examples';
import { said, saidOf } from './support';

const BASH = ['/bin/bash', '-lc', '--'];
const OVERWRITE = { annotations: { 'ray.io/overwrite-container-cmd': 'True' } };
const START = 'ray start --address=$RAY_ADDRESS --block';

test.each<[string[] | undefined, string[] | undefined, string]>([
  [['echo 123'], ['456'], ''],
  [undefined, ['if [ -d /x ]; then\n  echo "a # b"\nfi'], ''],
  [undefined, ['sleep infinity & sleep 5'], ''],
  [undefined, ['echo a;'], 'error shell-breaking-command'],
  [undefined, ['sleep 5 &'], 'error shell-breaking-command'],
  [undefined, ['echo a # why'], 'error shell-breaking-command'],
  [undefined, ['cat <<E\na\nE'], 'error shell-breaking-command'],
  [undefined, ['[[ -d /x ]] && echo a\n'], 'error shell-breaking-command'],
  [undefined, ['exec /start.sh\n'], 'warning shell-breaking-command'],
  [['python', '-c', 'print(1)'], undefined, 'error shell-breaking-command'],
  [undefined, ['echo a && tail -f /dev/null'], 'error ray-start-never-reached'],
  [undefined, ['[ -n "$DEBUG" ] && sleep infinity'], 'warning ray-start-never-reached'],
  [undefined, ['while true; do date; done'], 'warning ray-start-never-reached'],
  [['python', 'app.py'], undefined, 'warning ray-start-never-reached'],
  [BASH, ['sleep infinity'], 'warning flattened-command'],
  [['touch', 'a b'], undefined, 'warning flattened-command'],
  [BASH, [`${START}\n`], ''],
  [BASH, [`ulimit -n 1024; exec ${START} --num-cpus 2`], ''],
  [BASH, [`${START} --num-cpus 0.5`], 'error invalid-start-value'],
  [BASH, [`${START} --num-cpus 0.5 || ${START}`], ''],
  [BASH, [`${START} --labels=a=b=c`], 'error invalid-ray-labels'],
  [BASH, [`${START} --labels='{"ray.io/a": "b"}'`], 'error invalid-ray-labels'],
  [BASH, [`${START} $MORE word`], ''],
  [BASH, [`${START} word`], 'error shell-breaking-param'],
  [BASH, [`${START} "`], 'error shell-breaking-command'],
  [BASH, [`${START}\n"`], 'warning shell-breaking-command'],
  [[START], undefined, 'error shell-breaking-command'],
  [BASH, ['ray start --address=$RAY_ADDRESS; sleep infinity'], ''],
])('command %j with args %j gives "%s"', (command, args, expected) => {
  expect(saidOf({ container: { command, args } })).toBe(expected);
});

describe('a command that runs as written', () => {
  const run = (script: string, group: GroupParts['group']) =>
    saidOf({ metadata: OVERWRITE, container: { command: BASH, args: [script] }, group });

  test.each<[string, GroupParts['group'], string]>([
    ['$KUBERAY_GEN_RAY_START_CMD', { rayStartParams: { 'num-cpus': '1' } }, ''],
    ['$KUBERAY_GEN_RAY_START_CMD', { rayStartParams: { 'num-cpus': '1m' } }, 'error invalid-start-value'],
    ['$KUBERAY_GEN_RAY_START_CMD', { rayStartParams: { resources: '{"a":1}' } }, ''],
    ['${KUBERAY_GEN_RAY_START_CMD}', { rayStartParams: { 'num-cpus': '$N' } }, 'error start-command-not-evaluated'],
    ['$KUBERAY_GEN_RAY_START_CMD', { rayStartParams: { 'node-name': '$N' } }, 'warning start-command-not-evaluated'],
    ['$(KUBERAY_GEN_RAY_START_CMD)', { resources: { a: '1' } }, ''],
    ['eval $KUBERAY_GEN_RAY_START_CMD', { rayStartParams: { resources: '{"a":1}' } }, 'error invalid-resources-json'],
    ['/start.sh', { labels: { a: 'b' } }, 'warning ignored-start-params'],
    [START, { rayStartParams: { 'num-cpus': '500m' } }, 'warning ignored-start-params'],
    [`${START} --num-cpus 2`, { rayStartParams: { 'num-cpus': '2' } }, ''],
  ])('%s with %j gives "%s"', (script, group, expected) => expect(run(script, group)).toBe(expected));

  test('must exist', () => expect(saidOf({ metadata: OVERWRITE })).toBe('warning ignored-start-params'));

  test('is chosen by the annotation of the object, unless that is a RayCronJob', () => {
    const parts = {
      metadata: OVERWRITE,
      head: { container: { command: BASH, args: ['eval $KUBERAY_GEN_RAY_START_CMD;'] } },
      workers: [],
    };
    expect(said([rayJob(parts)])).toBe('');
    expect(said([rayCronJob(parts)])).toBe('warning shell-breaking-command');
  });
});

test.each<[Record<string, string>, boolean]>([
  [{ entrypoint: 'python -c "\nimport ray; ray.init()\n"\n' }, false],
  [{ entrypoint: "python a.py --out '$HOME' --id $RAY_JOB_SUBMISSION_ID" }, false],
  [{ entrypoint: 'a && b', submissionMode: 'HTTPMode' }, false],
  [{ entrypoint: 'a | b', submissionMode: 'SidecarMode' }, true],
  [{ entrypoint: 'pip install x\npython a.py' }, true],
  [{ entrypoint: 'python a.py > log' }, true],
  [{ entrypoint: 'python a.py # why' }, true],
  [{ entrypoint: 'python a.py;' }, true],
  [{ entrypoint: 'python a.py "$BUCKET"' }, true],
  [{ runtimeEnvYAML: 'env_vars:\n  A: ${B}\n' }, true],
  [{ runtimeEnvYAML: '# costs $USD\npip: [a]\n' }, false],
])("the submitter's shell interferes with %j: %s", (spec, interferes) => {
  expect(said([rayJob({ spec })])).toBe(interferes ? 'warning entrypoint-read-by-submitter' : '');
});

test.each<[GroupParts, string]>([
  [{ container: { args: ['while true; do sleep 30; done'] } }, 'error ray-start-never-reached'],
  [{ container: { args: ['while true; do sleep 30; break; done'] } }, 'warning ray-start-never-reached'],
  [{ container: { args: ['while mkdir /tmp/lock; do true; done'] } }, 'warning ray-start-never-reached'],
  [{ container: { args: ['while true; do sleep 30; done & echo'] } }, 'warning ray-start-never-reached'],
  [{ container: { command: BASH, args: ['ray start --block'] } }, 'error misplaced-start-flag'],
  [{ container: { command: BASH, args: ['ray start $OPTIONS --block'] } }, ''],
  [{ container: { args: [START] } }, 'warning shell-breaking-command'],
  [{ container: { command: BASH, args: ['echo before ray start'] } }, 'warning ignored-start-params'],
  [{ metadata: OVERWRITE, container: { command: ['sleep', 'infinity'] } }, 'warning ignored-start-params'],
  [{ metadata: OVERWRITE, container: { command: ['/start.sh'] } }, ''],
])('whether %j ever starts Ray: "%s"', (workers, expected) => {
  expect(saidOf(workers)).toBe(expected);
});
