import { type RayClusterView, rayClustersOf } from '../../kuberay/cluster';
import { notChecked, type Outcome } from '../../model/finding';
import { settledLaunchesOf } from '../../ray/autoscaler/launches';
import { describeDemand } from '../../ray/demands/demand';
import { verdictsOn } from '../../ray/demands/verdict';
import type { Scope } from '../../scope';
import { defineRule } from '../rule';
import { AUTOSCALING, demandsExample, obstacleFindings, ONE_GPU } from './shared';

export const demandExceedsCluster = defineRule({
  id: 'demand-exceeds-cluster',
  severity: 'error',
  stage: 'ray',
  summary: 'The groups that can run a demand have too few pods for it, even at `maxReplicas`.',
  explanation: `Actors and placement groups keep what they get, so those beyond the cluster's largest size stay pending for
ever. That is an error where one declared demand is too much on its own. It is a warning for tasks, which take turns,
for Serve deployments and their \`max_replicas\`, and for demands that fit one by one but not together. A fraction of a
GPU must fit on one device, so a node with two GPUs runs only two actors of 0.6.`,
  example: () =>
    demandsExample(
      { placementGroups: [{ name: 'train', bundles: [{ count: 8, gpus: 1 }] }] },
      { placementGroups: [{ name: 'train', bundles: [{ count: 4, gpus: 1 }] }] },
      { ...AUTOSCALING, workers: { limits: ONE_GPU, group: { maxReplicas: 4 } } },
    ),
  *check(scope) {
    yield* obstacleFindings(scope, 'too-many');
    for (const cluster of rayClustersOf(scope)) yield* togetherFaults(cluster, scope);
  },
});

function* togetherFaults(cluster: RayClusterView, scope: Scope): Iterable<Outcome> {
  const verdicts = verdictsOn(cluster, scope);
  // Entrypoints take turns. A demand with a fault of its own would crowd out the rest.
  const sharing = verdicts.filter(({ demand }) => demand.source !== 'entrypoint');
  const [first] = sharing;
  if (!first || verdicts.some(({ obstacle }) => obstacle)) return;
  const launches = settledLaunchesOf(cluster, scope);
  if (!launches) {
    yield notChecked(first.demand.at.manifest, 'there are too many demands to tell whether they fit together');
    return;
  }
  const stuck = sharing
    .filter(({ hosts }) => hosts.every(({ sureness }) => sureness === 0))
    .map(({ demand }) => ({ demand, waiting: launches.waiting.get(demand) ?? 0 }))
    .filter(({ waiting }) => waiting > 0);
  if (!stuck[0]) return;
  yield {
    at: stuck[0].demand.at,
    message: `the demands on \`${cluster.manifest.name}\` do not all find room at once`,
    notes: stuck.map(
      ({ demand, waiting }) => `${waiting} of the ${demand.count} of ${describeDemand(demand)} would wait`,
    ),
    help: `raise \`${cluster.autoscaling ? 'maxReplicas' : 'replicas'}\`, or use larger workers`,
    unproven: true,
  };
}
