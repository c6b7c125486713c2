import { pack } from '../../kubernetes/packing';
import { Cluster } from '../../kubernetes/scheduler/cluster';
import type { Demand } from '../../kubernetes/scheduler/demands';
import {
  isSelected,
  isTolerated,
  type Layout,
  layoutOf,
  NO_EXCLUSION,
  problemOf,
} from '../../kubernetes/scheduler/layout';
import { reservationOf } from '../../kueue/admission';
import type { FlavorNodes } from '../../kueue/topology/flavor-nodes';
import { topologyRequestOf } from '../../kueue/topology/request';
import { type Finding, notChecked, type Outcome } from '../../model/finding';
import { HOSTNAME_LABEL } from '../../model/labels';
import { groupBy } from '../../model/memoize';
import { formatQuantity } from '../../model/quantity';
import type { DomainFit } from '../../model/report';
import { counted, listed } from '../../model/wording';
import type { Scope } from '../../scope';
import { QUEUED, pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { asking, RACK, topologyQueue } from './examples';
import { isPinned, isSurelyPinned, nodesOf, pinnedPhasesOf } from './pinned';

/** The pods of one set that are sent to one domain. */
interface Pin {
  readonly demand: Demand;
  readonly nodes: FlavorNodes;
  readonly domain: DomainFit;
}

type Pins = readonly [Pin, ...Pin[]];

export const unusableTopologyDomain = defineRule({
  id: 'unusable-topology-domain',
  severity: 'error',
  stage: 'placement',
  summary: 'Kueue pins pods to a domain whose nodes cannot take them.',
  explanation: `Where a Topology does not end in \`kubernetes.io/hostname\`, Kueue adds up the nodes of each domain, and
reads neither their taints nor the pods' selectors. It can so choose a rack that has the room in total and no node for
the pods. In a pod set group it places the leader by the workers' selector and tolerations, whatever the levels. And it
may count less than a pod requests, as for a fault-tolerant Ray head that states only limits.

The workload is admitted, and the pinned pods stay Pending although other nodes are free. It is a warning where the
domains are not certain, as over several pools.`,
  example: () => {
    const topology = [
      { label: RACK, size: 2 },
      { label: HOSTNAME_LABEL, size: 2 },
    ];
    const workers = { group: { replicas: 3 }, limits: { cpu: '5' }, ...asking({ preferred: RACK }) };
    const objects = (...levels: string[]): object[] => [
      pool('fabric', { maxNodes: 4, topology }),
      ...topologyQueue(levels),
      rayCluster({ metadata: QUEUED, workers }),
    ];
    return { bad: objects(RACK), good: objects(RACK, HOSTNAME_LABEL) };
  },
  *check(scope) {
    for (const demands of pinnedPhasesOf(scope)) yield* firstFault(unvettedPins(demands, scope), scope);
  },
});

/** By domain. Kueue has itself checked a host for the pods that it counts in full, and places by their own selector. */
function unvettedPins(demands: readonly Demand[], scope: Scope): Pins[] {
  const isMiscounted = demands.some((demand) => undercounts(demand, scope).length > 0);
  const pins = demands.filter(isPinned).flatMap((demand) => {
    const nodes = nodesOf(demand, scope);
    if (!nodes || demand.count === 0 || (nodes.endsInHosts && !mayLead(demand) && !isMiscounted)) return [];
    return (demand.assignment?.domains ?? []).map((domain) => ({ demand, nodes, domain }));
  });
  const byDomain = groupBy(pins, ({ nodes, domain }) => JSON.stringify([nodes.name, domain.pool, domain.values]));
  // Domains of the same nodes with the same pods stand or fall together.
  const loadOf = (all: Pins): string =>
    all.map(({ demand, domain }) => `${domain.pool} ${demands.indexOf(demand)} ${domain.count}`).join();
  return [...groupBy(byDomain.values(), loadOf).values()].map(([first]) => first);
}

function mayLead({ podSet }: Demand): boolean {
  return podSet.count === 1 && topologyRequestOf(podSet)?.group !== undefined;
}

/** A note for each resource of which Kueue counts less than the pod requests. */
function undercounts({ workload, podSet, requests }: Demand, scope: Scope): string[] {
  const seen = reservationOf(workload, scope)?.demands.find((each) => each.podSet.pods === podSet)?.requests;
  return [...requests].flatMap(([name, amount]) => {
    const charged = seen?.get(name) ?? 0n;
    if (charged >= amount) return [];
    return `a pod of \`${podSet.name}\` requests ${formatQuantity(amount, name)} of \`${name}\`, and Kueue counts ${formatQuantity(charged, name)}`;
  });
}

function firstFault(domains: readonly Pins[], scope: Scope): Outcome[] {
  for (const pins of domains) {
    const [{ nodes, domain, demand }] = pins;
    const pinned = pins.map((pin) => ({ ...pin.demand, count: pin.domain.count }));
    const layout = layoutOf(new Cluster(nodes.leafNodes(domain.pool), scope), pinned);
    const { status } = pack(problemOf(layout, NO_EXCLUSION));
    if (status === 'packed') continue;
    const doubt = notChecked(demand.workload.manifest, `its pods may not fit ${nameOf(domain)}, where Kueue pins them`);
    if (status !== 'impossible') return [doubt];
    const isProven = pins.every((pin) => isSurelyPinned(pin.demand, scope));
    const finding = explain(pins, layout, scope);
    return isProven ? [finding] : [doubt, { ...finding, unproven: true }];
  }
  return [];
}

function nameOf({ levels, values }: DomainFit): string {
  return `\`${levels.at(-1)}\` \`${values.at(-1)}\``;
}

function explain(pins: Pins, layout: Layout, scope: Scope): Finding {
  const [{ nodes, domain }] = pins;
  const { demand } = pins.reduce((most, pin) => (pin.domain.count > most.domain.count ? pin : most));
  const pods = pins.reduce((sum, pin) => sum + pin.domain.count, 0);
  const names = listed(pins.map((pin) => pin.demand.podSet.name));
  const { notes, help } = blindSpot(pins, nodes, scope);
  return {
    at: demand.podSet.template,
    message: `Kueue pins ${counted(pods, 'pod')} of ${names} to ${nameOf(domain)}, whose nodes cannot take that`,
    notes: [...notes, ...exclusions(layout)],
    help,
  };
}

/** What Kueue did not see, and the way round that. */
function blindSpot(pins: Pins, nodes: FlavorNodes, scope: Scope): { notes: string[]; help: string } {
  if (!nodes.endsInHosts) {
    return {
      notes: [
        `the topology of flavor \`${nodes.name}\` stops short of hosts, so Kueue sees only the sum of those nodes`,
      ],
      help: `make \`${HOSTNAME_LABEL}\` the last level of the Topology`,
    };
  }
  const notes = pins.flatMap(({ demand }) => undercounts(demand, scope));
  if (notes.length > 0) return { notes, help: "state those amounts in the template's own `requests`" };
  return {
    notes: ["Kueue places a group's leader by the selector and tolerations of its workers"],
    help: "give the leader the workers' selector and tolerations, or take it out of the group",
  };
}

function exclusions(layout: Layout): string[] {
  return layout.demands.flatMap((demand) =>
    layout.classes.flatMap((nodes) => {
      const [subject, { description }] = [`\`${demand.podSet.name}\` does not`, nodes.groups[0]];
      if (isSelected(layout, demand, nodes) === 'no') return `${subject} select ${description}`;
      return isTolerated(layout, demand, nodes) === 'no' ? `${subject} tolerate the taints of ${description}` : [];
    }),
  );
}
