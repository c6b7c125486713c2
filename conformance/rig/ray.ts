import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, cached } from './cache';
import { LOOPBACK, startDeadEnd } from './loopback';
import { output, scratchFolder } from './processes';

export const RAY_VERSION = '2.56.1';

export interface RayInstallation {
  readonly python: string;
  readonly ray: string;
  /** Every process that loads Ray needs these. */
  readonly env: Readonly<Record<string, string>>;
}

/** Ray from PyPI, in a virtual environment. */
export async function installRay(): Promise<RayInstallation> {
  const venv = join(CACHE, 'venv');
  const python = join(venv, 'bin', 'python');
  await cached(join('venv', `ray-${RAY_VERSION}.installed`), async (draft) => {
    await output('python3', ['-m', 'venv', venv]);
    await output(python, ['-m', 'pip', 'install', '--disable-pip-version-check', `ray[default]==${RAY_VERSION}`]);
    writeFileSync(draft, '');
  });
  // Even with usage statistics off, a head asks cloud metadata servers where it runs, unless it finds this file.
  const home = scratchFolder();
  writeFileSync(join(home, 'ray_bootstrap_config.yaml'), '{}');
  const proxy = await startDeadEnd();
  return {
    python,
    ray: join(venv, 'bin', 'ray'),
    env: {
      PATH: `${join(venv, 'bin')}:${process.env.PATH}`,
      HOME: home,
      // A node with TPUs asks them too.
      http_proxy: proxy,
      https_proxy: proxy,
      no_proxy: `${LOOPBACK},localhost`,
      RAY_USAGE_STATS_ENABLED: '0',
      // On Linux too, this makes Ray take 127.0.0.1 as the node's address rather than look for a routable one.
      RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER: '0',
    },
  };
}
