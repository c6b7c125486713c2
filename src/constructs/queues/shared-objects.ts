// Cluster-wide objects that several queues may need, and that are rendered once.
import type { ApiObject } from 'cdk8s';
import type { Construct, IConstruct } from 'constructs';
import { KubeResourceFlavor, KubeTopology, KubeWorkloadPriorityClass } from '../../imports/objects';
import { memoize } from '../../scheduling/model/memoize';
import { dnsSubdomainFault } from '../../scheduling/model/names';
import type { NodePool } from '../pools/node-pool';
import { enclosingChart } from '../props/chart-scope';
import { objectName } from '../props/object-name';
import { PropSite } from '../props/props-error';
import { unlessEmpty } from '../props/schemas';
import { claimName } from '../synth/app-state';
import { attributeParts } from '../synth/origins';

/**
 * The pool's ResourceFlavor, with its Topology. They go in the pool's chart, so that they stay put as queues come and
 * go; for a pool outside any chart, in the first queue's. The flavor declares the taints and tolerates none, so only
 * pods that were put on the pool can take it.
 */
export const flavorOf = memoize((pool: NodePool, queue: Construct): ApiObject => {
  const { flavorName, nodeSelector, taints, _spec: spec } = pool;
  const site = PropSite.of(pool, '').at('flavorName');
  const name = objectName(flavorName === pool.name ? undefined : flavorName, pool.name, dnsSubdomainFault, site);
  claimName(pool, 'ResourceFlavor', name, site);
  const [scope, suffix] = enclosingChart(pool) ? [pool, ''] : [queue, `-${name}`];
  if (spec.topology) {
    const levels = spec.topology.map(({ label }) => ({ nodeLabel: label }));
    attributeParts(new KubeTopology(scope, `Topology${suffix}`, { metadata: { name }, spec: { levels } }), () => pool);
  }
  const flavor = new KubeResourceFlavor(scope, `Flavor${suffix}`, {
    metadata: { name },
    spec: { nodeLabels: nodeSelector, nodeTaints: unlessEmpty(taints), topologyName: spec.topology && name },
  });
  attributeParts(flavor, () => pool);
  return flavor;
});

const priorityClassesOf = memoize<IConstruct, [], Map<string, { value: number; queue: Construct }>>(() => new Map());

export function renderPriorityClass(queue: Construct, name: string, value: number, site: PropSite): void {
  const classes = priorityClassesOf(queue.node.root);
  const earlier = classes.get(name);
  if (earlier === undefined) {
    classes.set(name, { value, queue });
    new KubeWorkloadPriorityClass(queue, `PriorityClass-${name}`, { metadata: { name }, value });
  } else if (earlier.value !== value) {
    const message = `is ${value}, but \`${earlier.queue.node.path}\` makes it ${earlier.value}`;
    throw site.error(message, 'priority classes are cluster-wide, so give one value, or another name');
  }
}
