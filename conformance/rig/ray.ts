import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, cached } from './cache';
import { execute, output, scratchFolder } from './processes';

export const RAY_VERSION = '2.56.1';

const VENV = join(CACHE, 'venv');
const PYTHON = join(VENV, 'bin', 'python');
const SYSTEM_PATH = `${process.env.PATH}:/usr/sbin`;

/** What a run needs of the system: a command that shows it to be there, and its Debian package. */
const NEEDS = [
  ['ip -Version', 'iproute2'],
  ['setpriv --version && unshare --version', 'util-linux'],
  ['mount --version', 'mount'],
  ['python3 -c "import ensurepip"', 'python3-venv'],
] as const;

/** Runs what follows it with loopback as its only network. All that it starts ends with it, and it with us. */
const ISOLATION = [
  ...'--pdeathsig KILL unshare --map-root-user --net --pid --fork --kill-child --mount-proc'.split(' '),
  ...['sh', '-c', 'ip link set lo up && mount --bind ~/nsswitch.conf /etc/nsswitch.conf && exec "$@"', 'sh'],
];

/**
 * Runs a script beside Ray from PyPI, cut off from the network. The script's arguments are a JSON file that holds the
 * questions, and one to write its answers to.
 */
export async function askRay<Answers>(
  script: string,
  questions: string,
  env: Readonly<Record<string, string>> = {},
): Promise<Answers> {
  await assertSystemIsFit();
  await cached(join('venv', `ray-${RAY_VERSION}.installed`), async (draft) => {
    await output('python3', ['-m', 'venv', VENV]);
    await output(PYTHON, ['-m', 'pip', 'install', '--disable-pip-version-check', `ray[default]==${RAY_VERSION}`]);
    writeFileSync(draft, '');
  });
  const home = scratchFolder();
  const [questionFile, answerFile] = [join(home, 'questions.json'), join(home, 'answers.json')];
  writeFileSync(questionFile, questions);
  await output('setpriv', [...ISOLATION, PYTHON, script, questionFile, answerFile], {
    cwd: home,
    env: { ...env, ...quietEnv(home) },
  });
  return JSON.parse(readFileSync(answerFile, 'utf8')) as Answers;
}

async function assertSystemIsFit(): Promise<void> {
  const run = (script: string): ReturnType<typeof execute> =>
    execute('sh', ['-c', script], { env: { PATH: SYSTEM_PATH } });
  const missing: string[] = [];
  for (const [probe, name] of NEEDS) if ((await run(probe)).code !== 0) missing.push(name);
  if (missing.length > 0) throw new Error(`Ray's suites need more packages: apt-get install ${missing.join(' ')}`);
  const { code, stderr } = await run('unshare --map-root-user --net --pid --fork --mount-proc true');
  if (code !== 0) throw new Error(`Ray runs only in namespaces of its own, and this system allows none:\n${stderr}`);
}

/** Keeps Ray from even trying to reach another host. */
function quietEnv(home: string): Record<string, string> {
  // Even with usage statistics off, a head asks cloud metadata servers where it runs, unless it finds this file.
  writeFileSync(join(home, 'ray_bootstrap_config.yaml'), '{}');
  // Its metrics server looks up the machine's own name, which must not go to a name server.
  writeFileSync(join(home, 'nsswitch.conf'), 'passwd: files\ngroup: files\nhosts: files\n');
  return {
    PATH: `${join(VENV, 'bin')}:${SYSTEM_PATH}`,
    HOME: home,
    PYTHONDONTWRITEBYTECODE: '1',
    RAY_TMPDIR: home,
    RAY_USAGE_STATS_ENABLED: '0',
    // A node with TPUs asks them for each of these that is not set.
    TPU_ACCELERATOR_TYPE: 'v4-8',
    TPU_NAME: 'none',
    TPU_TOPOLOGY: '2x2x1',
    TPU_WORKER_ID: '0',
    // On Linux too, this makes Ray take 127.0.0.1 as the node's address rather than look for a routable one.
    RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER: '0',
  };
}
