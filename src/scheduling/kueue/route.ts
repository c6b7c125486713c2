// From a queue's name to the ClusterQueue behind it.
import type { ClusterQueue, LocalQueue } from '../../imports/types';
import { matchRequirements } from '../kubernetes/node-affinity';
import { asRequirements, describeLabels } from '../model/labels';
import type { Manifest } from '../model/manifest';
import { cached, groupBy, memoize } from '../model/memoize';
import { isUnresolved } from '../model/unresolved';
import { listed } from '../model/wording';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';
import { doubtAboutMissing, isCause, namesOf, type Obstacle, referenceHelp } from './cause';
import { type ActiveQueue, resolveQueue } from './cluster-queue';
import { clusterQueueObstacles, stopCauses } from './queue-health';
import { kueueLabel, QUEUE_LABEL } from './queue-name';

const NAMESPACE_NAME_LABEL = 'kubernetes.io/metadata.name';

export interface Route {
  /** The faults of the queues themselves, which all their workloads share. */
  readonly obstacles: readonly Obstacle[];
  /** Absent when the ClusterQueue is missing or inactive, or cannot be judged. */
  readonly queue?: ActiveQueue;
}

/** Queue names, flavors and quota are judged only where a LocalQueue is in view. */
export const hasQueueSetUp = memoize(
  (scope: Scope): boolean => scope.all('LocalQueue').length + scope.refused('LocalQueue').length > 0,
);

const routesOf = memoize<Scope, [], Map<Manifest, Route>>(() => new Map());

export function routeThrough(localQueue: Manifest<LocalQueue>, scope: Scope): Route {
  return cached(routesOf(scope), localQueue, () => {
    const spec = localQueue.root.get('spec');
    const stops = stopCauses(spec.get('stopPolicy'));
    const clusterQueue = scope.find('ClusterQueue', spec.value?.clusterQueue ?? '');
    if (clusterQueue === undefined) return { obstacles: [...stops, missingClusterQueue(localQueue, scope)] };
    const { obstacles, queue } = routeInto(clusterQueue, scope);
    return { obstacles: [...stops, ...obstacles, ...namespaceObstacles(localQueue, clusterQueue, scope)], queue };
  });
}

export function routeInto(clusterQueue: Manifest<ClusterQueue>, scope: Scope): Route {
  return cached(routesOf(scope), clusterQueue, () => {
    const obstacles = clusterQueueObstacles(clusterQueue, scope);
    const isActive = obstacles.every((obstacle) => isCause(obstacle) && obstacle.finding.unproven);
    return { obstacles, queue: isActive ? resolveQueue(clusterQueue, scope) : undefined };
  });
}

function missingClusterQueue({ root, name }: Manifest<LocalQueue>, scope: Scope): Obstacle {
  const at = root.get('spec').get('clusterQueue');
  const target = at.value ? `the ClusterQueue \`${at.value}\`, which does not exist` : 'no ClusterQueue';
  const fix = at.value ? 'add the ClusterQueue' : 'set `spec.clusterQueue` to a new ClusterQueue';
  return (
    doubtAboutMissing(scope, 'ClusterQueue', at.value ?? '') ?? {
      rule: 'missing-cluster-queue',
      finding: {
        at,
        message: `LocalQueue \`${name}\` leads to ${target}`,
        help: referenceHelp(at.value ?? '', namesOf(scope, 'ClusterQueue'), fix),
      },
    }
  );
}

function namespaceObstacles({ namespace }: Manifest, queue: Manifest<ClusterQueue>, scope: Scope): Obstacle[] {
  const at = queue.root.get('spec').get('namespaceSelector').present();
  if (at === undefined) return [];
  const object = scope.find('Namespace', namespace);
  const labels = { ...object?.labels.value, [NAMESPACE_NAME_LABEL]: namespace };
  const requirements = [...asRequirements(at.value.matchLabels), ...(at.value.matchExpressions ?? [])];
  const match = matchRequirements(requirements, { labels, openLabel: () => (object ? undefined : []) });
  if (match === 'yes') return [];
  if (match === 'maybe' || isUnresolved(namespace)) {
    const reason = `ClusterQueue \`${queue.name}\` selects namespaces by label, and those of \`${namespace}\` are not known`;
    return [{ reason }];
  }
  const known = `the namespace has ${describeLabels(labels)}`;
  const finding = {
    at,
    message: `ClusterQueue \`${queue.name}\` does not select the namespace \`${namespace}\``,
    notes: [object ? { text: known, at: object.labels } : known],
    help: 'widen `namespaceSelector`, or give the namespace the labels that it asks for',
  };
  return [{ rule: 'unselected-namespace', finding }];
}

const localQueuesOf = memoize((scope: Scope) => ({
  byNamespace: groupBy(scope.all('LocalQueue'), ({ namespace }) => namespace),
  byName: groupBy(scope.all('LocalQueue'), ({ name }) => name),
}));

export function missingLocalQueue(workload: Workload, name: string, scope: Scope): Obstacle {
  const { namespace } = workload.manifest;
  const doubt = doubtAboutMissing(scope, 'LocalQueue', name, namespace);
  if (doubt) return doubt;

  const { byNamespace, byName } = localQueuesOf(scope);
  const neighbours = byNamespace.get(namespace) ?? [];
  const elsewhere = (byName.get(name) ?? []).map((queue) => queue.namespace).sort();
  const [leadingThere] = neighbours
    .filter(({ body }) => body.spec?.clusterQueue === name)
    .map((queue) => queue.name)
    .sort();
  const finding = {
    at: kueueLabel(workload, QUEUE_LABEL),
    message: `there is no LocalQueue \`${name}\` in the namespace \`${namespace}\``,
    notes: [
      ...(scope.find('ClusterQueue', name)
        ? ["that is a ClusterQueue's name, and the label must name a LocalQueue"]
        : []),
      ...(elsewhere.length > 0
        ? [`there is one in ${listed(elsewhere)}, but a queue serves only its own namespace`]
        : []),
    ],
    help: leadingThere
      ? `use \`${leadingThere}\`, which leads to that ClusterQueue`
      : referenceHelp(name, neighbours.map((queue) => queue.name).sort(), `add the LocalQueue to \`${namespace}\``),
  };
  return { rule: 'missing-local-queue', finding };
}
