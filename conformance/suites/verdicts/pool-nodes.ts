import { poolAllocatable, poolLabels, poolSize, poolTaints } from '../../../src/scheduling/inventory/pool';
import { HOSTNAME_LABEL } from '../../../src/scheduling/model/labels';
import type { NodePoolSpec } from '../../../src/scheduling/model/node-pool';
import { formatResources } from '../../../src/scheduling/model/resources';
import { node } from '../../rig/cluster/nodes';
import type { Manifest } from '../../rig/cluster/objects';

/** Tells which pool a Node was made from. Nothing selects it. */
export const POOL_LABEL = 'conformance.example.com/pool';

/** Nodes for a pool with no limit, and the most that any pool gets. */
const NODES_WITHOUT_LIMIT = 16;
const MOST_NODES = 128;

/** The name of the domain that rayfit numbers `#<position + 1>`. They sort as their numbers do. */
function domainName(position: number): string {
  return `d${String(position + 1).padStart(3, '0')}`;
}

/** A pool's nodes, each named for its place: `a100-d001-d004` is the fourth host of the first rack. */
export function nodesOfPool(name: string, spec: NodePoolSpec): Manifest[] {
  const size = poolSize(spec);
  const count = size === Infinity ? NODES_WITHOUT_LIMIT : Math.min(size, MOST_NODES);
  const levels = (spec.topology ?? []).filter(({ label }) => label !== HOSTNAME_LABEL);
  const hostsPerDomain = Math.ceil(count / levels.reduce((product, level) => product * level.size, 1));
  const places = [...levels.map((level) => level.size), hostsPerDomain].reduce<string[][]>(
    (outer, parts) =>
      outer.flatMap((place) => Array.from({ length: parts }, (_, part) => [...place, domainName(part)])),
    [[name]],
  );
  return places.map((place) => {
    const domains = levels.map(({ label }, depth): [string, string] => [label, place.slice(0, depth + 2).join('-')]);
    return node(place.join('-'), {
      labels: { ...poolLabels(name, spec), ...Object.fromEntries(domains), [POOL_LABEL]: name },
      taints: poolTaints(spec),
      // A pool leaves its disk unknown, and rayfit then takes any request to fit.
      allocatable: { 'ephemeral-storage': '1Ei', ...formatResources(poolAllocatable(spec)) },
    });
  });
}

/** The label value that stands for a domain which rayfit named by its pool and its numbers. */
export function domainOf(pool: string, values: readonly string[]): string {
  return [pool, ...values.map((value) => domainName(Number(value.slice(1)) - 1))].join('-');
}
