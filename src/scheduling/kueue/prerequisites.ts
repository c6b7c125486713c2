// What Kueue asks of a workload before it looks at any flavor.
import type { Container } from '../../imports/types';
import { limitRangesOf } from '../kubernetes/namespace-policy';
import { allContainers } from '../kubernetes/requests';
import { entryOf } from '../model/labels';
import { collect, groupBy, memoize } from '../model/memoize';
import { formatQuantity, parseQuantity } from '../model/quantity';
import { holdsUnresolved, isUnresolved } from '../model/unresolved';
import { listed } from '../model/wording';
import type { QueuedPodSet, Workload } from '../model/workload';
import type { Scope } from '../scope';
import { type Cause, doubtAboutMissing, namesOf, type Obstacle, referenceHelp, unresolvedDoubt } from './cause';
import type { ActiveQueue } from './cluster-queue';
import { containersOf, type Demand, requestField } from './demand';
import { kueueLabel, PRIORITY_CLASS_LABEL } from './queue-name';

const PRIORITY_RULE = 'missing-workload-priority-class';

export function priorityObstacles(workload: Workload, scope: Scope): Obstacle[] {
  const at = kueueLabel(workload, PRIORITY_CLASS_LABEL);
  const name = at.value;
  if (!name) return podPriorityCauses(workload, scope);
  if (scope.find('WorkloadPriorityClass', name)) return [];
  const finding = {
    at,
    message: `there is no WorkloadPriorityClass \`${name}\`, so Kueue never queues \`${workload.manifest.name}\``,
    notes: scope.find('PriorityClass', name)
      ? ["that is a PriorityClass, which goes in a pod's `priorityClassName`"]
      : [],
    help: referenceHelp(name, namesOf(scope, 'WorkloadPriorityClass'), 'add the WorkloadPriorityClass'),
  };
  return [doubtAboutMissing(scope, 'WorkloadPriorityClass', name) ?? { rule: PRIORITY_RULE, finding }];
}

/** A PriorityClass may be declared elsewhere, so only a mix-up of the two kinds is worth a word. */
function podPriorityCauses({ queueing }: Workload, scope: Scope): Cause[] {
  const at = queueing?.podSets
    .find(({ template }) => template.value.spec?.priorityClassName)
    ?.template.get('spec')
    .get('priorityClassName');
  if (!at?.value || scope.find('PriorityClass', at.value) || !scope.find('WorkloadPriorityClass', at.value)) return [];
  const finding = {
    at,
    message: `\`${at.value}\` is a WorkloadPriorityClass, and \`priorityClassName\` must name a PriorityClass`,
    help: `put the label \`${PRIORITY_CLASS_LABEL}: ${at.value}\` on the ${at.manifest.kind} instead`,
    unproven: true,
  };
  return [{ rule: PRIORITY_RULE, finding }];
}

export function requestObstacles(
  demands: readonly Demand[],
  workload: Workload,
  queue: ActiveQueue,
  scope: Scope,
): Obstacle[] {
  const { namespace } = workload.manifest;
  if (demands.some(({ pod }) => [pod, ...allContainers(pod)].some(hasUnresolvedResources)))
    return [unresolvedDoubt('what it requests')];
  const refused =
    scope.refused('LimitRange').find((range) => range.namespace === namespace) ??
    scope.refused('RuntimeClass').find(({ name }) => demands.some(({ pod }) => pod.runtimeClassName === name));
  if (refused)
    return [{ reason: `${refused.kind} \`${refused.name}\`, which adds to its requests, has an error of its own` }];
  return [
    ...collect(demands, (demand) =>
      [...requestsAboveLimits(demand), ...belowPodMinimum(demand, namespace, scope)].slice(0, 1),
    ),
    ...uncoveredResources(demands, queue, scope),
  ];
}

function hasUnresolvedResources({ resources }: Pick<Container, 'resources'>): boolean {
  const lists = [resources?.requests ?? {}, resources?.limits ?? {}];
  return lists.some((list) => Object.keys(list).some((name) => isUnresolved(name) || isUnresolved(list[name])));
}

function* requestsAboveLimits({ podSet, pod }: Demand): Iterable<Cause> {
  for (const [index, container] of allContainers(pod).entries()) {
    const { requests, limits = {} } = container.resources ?? {};
    for (const resource of Object.keys(limits)) {
      const written = limits[resource];
      const asked = entryOf(requests, resource) ?? written;
      if (asked === written || asked === undefined || written === undefined) continue;
      const [request = 0n, limit = request] = [parseQuantity(asked), parseQuantity(written)];
      if (request <= limit) continue;
      const finding = {
        at: containersOf(podSet)[index]?.at('resources', 'limits', resource) ?? podSet.template,
        message: `Kueue counts a \`${resource}\` request of ${formatQuantity(request, resource)} for container \`${container.name}\` of \`${podSet.pods.name}\`, above its limit of ${formatQuantity(limit, resource)}`,
        notes: [
          "Kueue fills in a LimitRange's default request, or its own floor for a fault-tolerant head, before it reads limits",
        ],
        help: 'state the request, or raise the limit',
      };
      yield { rule: 'inadmissible-request', finding };
    }
  }
}

function* belowPodMinimum({ podSet, requests }: Demand, namespace: string, scope: Scope): Iterable<Cause> {
  for (const { min, field } of limitRangesOf(scope, namespace).filter(({ type }) => type === 'Pod')) {
    for (const [resource, least] of min) {
      const request = requests.get(resource);
      if (request === undefined || request >= least) continue;
      const finding = {
        at: requestField(podSet, resource),
        message: `Kueue counts ${formatQuantity(request, resource)} of \`${resource}\` for a pod of \`${podSet.pods.name}\`, below the namespace's minimum`,
        notes: [
          {
            text: `LimitRange \`${field.manifest.name}\` asks for ${formatQuantity(least, resource)}`,
            at: field.get('min'),
          },
        ],
        help: "state the request: Kueue takes a LimitRange's default request before it takes the limit",
      };
      yield { rule: 'inadmissible-request', finding };
    }
  }
}

const resourcesOfDeviceClasses = memoize(
  (scope: Scope): ReadonlySet<string | undefined> =>
    new Set(scope.all('DeviceClass').map(({ body }) => body.spec?.extendedResourceName)),
);

function uncoveredResources(demands: readonly Demand[], queue: ActiveQueue, scope: Scope): Obstacle[] {
  const uses: { podSet: QueuedPodSet; resource: string }[] = [];
  for (const { podSet, requests, count } of demands) {
    for (const [resource, amount] of requests) {
      if (amount > 0n && count > 0 && !queue.covered.has(resource)) uses.push({ podSet, resource });
    }
  }
  const [first] = uses;
  if (first === undefined) return [];
  if (holdsUnresolved([...queue.covered])) return [unresolvedDoubt(`what ${queue.title} covers`)];
  const byResource = groupBy(uses, ({ resource }) => resource);
  const resources = [...byResource.keys()];
  if (resources.every((resource) => resourcesOfDeviceClasses(scope).has(resource))) {
    return [
      {
        reason: `a DeviceClass provides ${listed(resources)}, which Kueue's configuration may count under another name`,
      },
    ];
  }
  const covers = queue.covered.size > 0 ? `it covers only ${listed(queue.covered)}` : 'it covers no resource';
  const finding = {
    at: requestField(first.podSet, first.resource),
    message: `${queue.title} has no quota for ${listed(resources, 'or')}, so it never admits this workload`,
    notes: [
      ...[...byResource].map(
        ([resource, users]) => `\`${resource}\` is requested by ${listed(users.map(({ podSet }) => podSet.pods.name))}`,
      ),
      { text: covers, at: queue.manifest.root.get('spec').get('resourceGroups') },
    ],
    help: `add ${listed(resources)} to the queue's \`coveredResources\`, with a quota in each flavor`,
  };
  return [{ rule: 'uncovered-resource', finding }];
}
