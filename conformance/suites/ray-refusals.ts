// Whether a worker really starts, for settings on both sides of each limit that the rules of `ray start` know.
import { join } from 'node:path';
import { check } from '../../src/scheduling';
import { declaredClusterOf } from '../../src/scheduling/kuberay/cluster';
import { Manifest } from '../../src/scheduling/model/manifest';
import { resolveTarget } from '../../src/scheduling/options';
import { type GroupParts, rayCluster } from '../../src/scheduling/rules/examples';
import { askRay, RAY_VERSION } from '../rig/ray';
import type { Suite } from '../rig/suite';
import { type Container, containerOf, PATIENCE } from './ray-start/containers';
import { WORKERS } from './ray-start/workers';

const IMAGE = { image: `rayproject/ray:${RAY_VERSION}` };
const SMALL_STORE = { 'object-store-memory': '80000000' };

/** The head leaves the default ports to the workers, which share its address. */
const HEAD = {
  ...SMALL_STORE,
  'include-dashboard': 'false',
  'metrics-export-port': '8081',
  'dashboard-agent-listen-port': '9000',
  'dashboard-agent-grpc-port': '9001',
  'runtime-env-agent-port': '9002',
};

export const run: Suite = async (context) => {
  const objects = WORKERS.map(clusterWith);
  const containers = objects.flatMap((object, index) => containersOf(object).slice(index === 0 ? 0 : 1));
  const script = join(__dirname, 'ray-start', 'attempts.py');
  const failures = await askRay<(string | null)[]>(script, JSON.stringify(containers), PATIENCE);

  const tally = context.tally('workers');
  for (const [index, object] of objects.entries()) {
    const errors = check([object]).diagnostics.filter(({ severity }) => severity === 'error');
    const failure = failures[index];
    const real = failure === null ? 'starts' : 'fails';
    const input = { worker: WORKERS[index], errors: errors.map(({ message }) => message), log: failure?.slice(-500) };
    tally.compare(input, errors.length === 0 ? 'starts' : 'fails', real, real);
  }
};

function clusterWith({ group, container }: GroupParts): Readonly<Record<string, unknown>> {
  const rayStartParams = { ...SMALL_STORE, ...(group?.rayStartParams as object | undefined) };
  return rayCluster({
    cluster: { rayVersion: RAY_VERSION },
    head: { container: IMAGE, group: { rayStartParams: HEAD } },
    workers: { container: { ...IMAGE, ...container }, group: { ...group, rayStartParams } },
  });
}

function containersOf(object: Readonly<Record<string, unknown>>): Container[] {
  const cluster = declaredClusterOf(new Manifest(object, object));
  return cluster?.groups.map((group) => containerOf(cluster, group, resolveTarget({}))) ?? [];
}
