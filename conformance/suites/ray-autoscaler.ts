// The autoscaler's reading of a worker group, and what its scheduler launches, on random inputs.
import { join } from 'node:path';
import fc from 'fast-check';
import { declaredClusterOf, type RayClusterView } from '../../src/scheduling/kuberay/cluster';
import { Manifest } from '../../src/scheduling/model/manifest';
import { readGroup } from '../../src/scheduling/ray/autoscaler/node-types';
import { MODELLED_RAY_VERSION, type Problem, schedule } from '../../src/scheduling/ray/autoscaler/schedule';
import { requirementsOf } from '../../src/scheduling/ray/selectors';
import { type GroupParts, rayCluster } from '../../src/scheduling/rules/examples';
import { askRay, RAY_VERSION } from '../rig/ray';
import type { Suite } from '../rig/suite';
import { problem, workerGroup } from './ray-autoscaler/inputs';

const SAMPLES = { numRuns: 2000, seed: Number(process.env.RAYFIT_CONFORMANCE_SEED ?? 1), unbiased: true };

interface Plan {
  readonly launches?: Readonly<Record<string, number>>;
  readonly waitingGangs: number;
  readonly waitingRequests: number;
}

export const run: Suite = async (context) => {
  context.tally('modelled release').compare('Ray', MODELLED_RAY_VERSION, RAY_VERSION);
  const problems = fc.sample(problem, SAMPLES);
  const clusters = fc.sample(workerGroup, SAMPLES).flatMap(clusterWith);
  const groups = clusters.map(({ workers }) => workers[0]?.spec.value);
  const answers = await ask({ problems, groups });

  const [launches, types] = [context.tally('launches'), context.tally('node types')];
  for (const [index, each] of problems.entries()) {
    const real = answers.problems[index];
    launches.compare(each, planOf(each), real, real && outcomeOf(real));
  }
  for (const [index, each] of clusters.entries()) {
    const real = answers.groups[index];
    types.compare(groups[index], resourcesOf(each), real, real === 'crash' ? 'crash' : 'read');
  }
};

function outcomeOf({ launches = {}, waitingGangs, waitingRequests }: Plan): string {
  const action = Object.keys(launches).length > 0 ? 'launch' : 'no launch';
  return `${action} and ${waitingGangs + waitingRequests > 0 ? 'work left waiting' : 'all placed'}`;
}

function clusterWith(parts: GroupParts): RayClusterView[] {
  const object = rayCluster({ workers: { ...parts, group: { ...parts.group, minReplicas: 0, maxReplicas: 1 } } });
  const cluster = declaredClusterOf(new Manifest(object, object));
  return cluster ? [cluster] : [];
}

function resourcesOf(cluster: RayClusterView): unknown {
  const [reading] = cluster.workers.map((group) => readGroup(group, cluster));
  return reading?.unreadable.length === 0 ? Object.fromEntries(reading.type.resources) : 'crash';
}

function planOf(each: Problem): Plan {
  const solution = schedule(each);
  const waiting = (entries: Problem['gangs'] | Problem['requests']): number =>
    entries.map((entry) => solution?.unplaced.get(entry) ?? 0).reduce((sum, count) => sum + count, 0);
  const launches = solution && Object.fromEntries(solution.launches);
  return { launches, waitingGangs: waiting(each.gangs), waitingRequests: waiting(each.requests) };
}

function ask(questions: object): Promise<{ problems: Plan[]; groups: unknown[] }> {
  const text = JSON.stringify(questions, (key, value) => {
    if (value instanceof Map) return Object.fromEntries(value);
    return key === 'selectors' ? value.map(requirementsOf) : value;
  });
  return askRay(join(__dirname, 'ray-autoscaler', 'answer.py'), text);
}
