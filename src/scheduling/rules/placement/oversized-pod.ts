import { containerRequests } from '../../kubernetes/requests';
import { describeNodes } from '../../kubernetes/scheduler/ceiling';
import { mostFreeOn, type NodeClass } from '../../kubernetes/scheduler/cluster';
import type { Demand } from '../../kubernetes/scheduler/demands';
import { lackedResources, type Layout } from '../../kubernetes/scheduler/layout';
import type { Finding } from '../../model/finding';
import { formatQuantity } from '../../model/quantity';
import { isExtendedResource, parseResources } from '../../model/resources';
import { didYouMean } from '../../model/spelling';
import { listed } from '../../model/wording';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { describeOffer, nameOf, notesOn, resourceField } from './evidence';
import { explainObstacles } from './obstacle-rule';

const GPUS = pool('a100', { allocatable: { gpus: 4 } });

export const oversizedPod = defineRule({
  id: 'oversized-pod',
  severity: 'error',
  stage: 'placement',
  summary: 'One pod requests more than any node that it selects can give.',
  explanation: `The pods stay Pending with \`Insufficient nvidia.com/gpu\`, \`Insufficient cpu\` or \`Insufficient
memory\`. A pod cannot span nodes.

A node gives only its allocatable, which is less than the machine's size, and DaemonSets take part of that. A pod's
request is the sum of its containers and sidecars, those that the operator adds included, plus any RuntimeClass overhead.
A limit with no request is the request. \`60Gi\` is more than \`64G\`.`,
  example: () => ({
    bad: [GPUS, rayCluster({ workers: { limits: { 'nvidia.com/gpu': 8 } } })],
    good: [GPUS, rayCluster({ workers: { limits: { 'nvidia.com/gpu': 4 }, group: { replicas: 2 } } })],
  }),
  check: (scope) =>
    explainObstacles(scope, (obstacle) =>
      obstacle.kind === 'size' ? explain(obstacle.layout, obstacle.demand, obstacle.classes) : undefined,
    ),
});

function explain(layout: Layout, demand: Demand, classes: readonly NodeClass[]): Finding {
  const lacks = (nodes: NodeClass): string[] => lackedResources(demand, nodes);
  const shortOf = (nodes: NodeClass): number =>
    lacks(nodes).reduce((sum, name) => sum + 1 - Number(mostFreeOn(nodes, name)) / Number(demand.needs.get(name)), 0);
  const nearest = [...classes].sort((a, b) => shortOf(a) - shortOf(b));
  const [best] = nearest;
  const missing = best ? lacks(best) : [];
  const resource = missing.find((name) => classes.every((nodes) => lacks(nodes).includes(name)));
  const shown = resource ?? missing[0] ?? 'cpu';
  const amountOf = (name: string): string => `${formatQuantity(demand.needs.get(name) ?? 0n, name)} \`${name}\``;
  const larger = layout.classes.filter((nodes) => lacks(nodes).length === 0);
  const where = classes.length === layout.classes.length ? 'node' : 'node that it selects';
  return {
    at: resourceField(demand.podSet, shown),
    message: resource
      ? `a pod of ${nameOf(demand)} needs ${amountOf(resource)}, more than any ${where} has`
      : `no ${where} has ${[...new Set(classes.flatMap(lacks))].map(amountOf).join(' and ')} at once for a pod of ${nameOf(demand)}`,
    notes: [
      ...notesOn(nearest, (nodes) => ({
        text: `on ${describeNodes([nodes])}: ${lacks(nodes)
          .map((name) => describeOffer(nodes, name))
          .join(' and ')}`,
        at: nodes.groups[0].manifest.nameField,
      })),
      ...breakdown(demand, shown),
      ...(larger.length > 0 ? [`it would fit on ${describeNodes(larger)}, which it does not select`] : []),
    ],
    help: best ? helpFor(best, missing, layout) : 'use larger nodes',
  };
}

function helpFor(best: NodeClass, missing: readonly string[], { classes }: Layout): string {
  if (best.groups[0].limits) return `raise the \`limits\` of ${describeNodes([best])}, or ask for less`;
  const absent = missing.find((name) => !best.groups[0].allocatable.get(name));
  if (absent === undefined) {
    const most = missing.map((name) => `${formatQuantity(mostFreeOn(best, name) ?? 0n, name)} \`${name}\``);
    return `keep the pod's total to ${most.join(' and ')}, or use larger nodes`;
  }
  const offered = new Set(
    classes.flatMap(({ groups }) => [...groups[0].allocatable.keys()]).filter(isExtendedResource),
  );
  const general = `use nodes that have \`${absent}\`, or remove the request`;
  if (offered.has(absent) || offered.size === 0 || !isExtendedResource(absent)) return general;
  return didYouMean(absent, offered) ?? `${general}; these offer ${listed(offered)}`;
}

/** How the total comes about, when it is not simply what the user wrote for one container. */
function breakdown({ pod, podSet, needs }: Demand, resource: string): string[] {
  const total = needs.get(resource);
  const field = resourceField(podSet, resource);
  const isWhole = parseResources({ [resource]: field.value as string | undefined }).get(resource) === total;
  if (isWhole)
    return field.path.includes('limits') && !isExtendedResource(resource)
      ? ['with no request, the limit is the request']
      : [];
  const running = [
    ...pod.containers,
    ...(pod.initContainers ?? []).filter(({ restartPolicy }) => restartPolicy === 'Always'),
  ];
  const parts = [
    ...running.map((container) => [`\`${container.name}\``, containerRequests(container).get(resource)] as const),
    ["the RuntimeClass's overhead", parseResources(pod.overhead).get(resource)] as const,
  ].flatMap(([name, amount]) => (amount ? [`${formatQuantity(amount, resource)} for ${name}`] : []));
  return parts.length > 0 ? [`with defaults and what the operator adds, the pod has ${parts.join(', ')}`] : [];
}
