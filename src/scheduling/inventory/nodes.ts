import type { Node } from '../model/builtin-kinds';
import { extended } from '../model/extended';
import { HOSTNAME_LABEL } from '../model/labels';
import type { Manifest } from '../model/manifest';
import { groupBy } from '../model/memoize';
import type { Host, NodeGroup } from '../model/node-group';
import type { NodeTaint } from '../model/node-pool';
import { parseResources } from '../model/resources';

const TAINT_BY_READY_STATUS = new Map([
  ['False', 'node.kubernetes.io/not-ready'],
  ['Unknown', 'node.kubernetes.io/unreachable'],
]);

/** The conditions that the node controller turns into a taint while they hold. */
const TAINT_BY_TROUBLE = new Map([
  ['DiskPressure', 'node.kubernetes.io/disk-pressure'],
  ['MemoryPressure', 'node.kubernetes.io/memory-pressure'],
  ['PIDPressure', 'node.kubernetes.io/pid-pressure'],
  ['NetworkUnavailable', 'node.kubernetes.io/network-unavailable'],
]);

/** The API server gives every pod a toleration for these, with the effect NoExecute. */
const TOLERATED_BY_DEFAULT = new Set(TAINT_BY_READY_STATUS.values());

/**
 * Merges the nodes that differ only in name.
 * @param isSingledOut Whether some selector names the node, which then needs a group of its own.
 */
export function nodeGroups(nodes: readonly Manifest<Node>[], isSingledOut: (host: Host) => boolean): NodeGroup[] {
  const alike = groupBy(nodes, (node) => {
    const { body } = node;
    const host = hostOf(node);
    const labels = extended(body.metadata?.labels, { [HOSTNAME_LABEL]: host.hostname !== undefined });
    return JSON.stringify([isSingledOut(host) && host.name, labels, taintsOf(body), offerOf(body), isReady(body)]);
  });
  return [...alike.values()].map(groupOf);
}

function groupOf(nodes: readonly [Manifest<Node>, ...Manifest<Node>[]]): NodeGroup {
  const [first] = nodes;
  const offered = offerOf(first.body);
  return {
    name: first.name,
    description: nodes.length === 1 ? `node \`${first.name}\`` : `${nodes.length} nodes like \`${first.name}\``,
    manifest: first,
    count: nodes.length,
    labels: first.body.metadata?.labels ?? {},
    openLabel: () => undefined,
    taints: taintsOf(first.body),
    taintsField: first.root.get('spec').get('taints'),
    allocatable: parseResources(offered),
    mayOffer: () => offered === undefined,
    hosts: nodes.map(hostOf),
    ready: isReady(first.body),
  };
}

function hostOf(node: Manifest<Node>): Host {
  return { name: node.name, hostname: node.label(HOSTNAME_LABEL) };
}

/** The API server fills a missing allocatable from the capacity. */
function offerOf({ status }: Node): NonNullable<Node['status']>['allocatable'] {
  return status?.allocatable ?? status?.capacity;
}

function readyStatus({ status }: Node): string | undefined {
  return status?.conditions?.find(({ type }) => type === 'Ready')?.status;
}

function isReady(node: Node): boolean {
  return readyStatus(node) === 'True' && !node.spec?.unschedulable;
}

function taintsOf(node: Node): NodeTaint[] {
  const own = ((node.spec?.taints ?? []) as readonly NodeTaint[])
    .filter(({ key, effect }) => effect !== 'NoExecute' || !TOLERATED_BY_DEFAULT.has(key))
    .map(({ key, value, effect }) => ({ key, value, effect }));
  const implied = [
    node.spec?.unschedulable ? 'node.kubernetes.io/unschedulable' : undefined,
    TAINT_BY_READY_STATUS.get(readyStatus(node) ?? ''),
    ...(node.status?.conditions ?? [])
      .filter(({ status }) => status === 'True')
      .map(({ type }) => TAINT_BY_TROUBLE.get(type)),
  ]
    .filter((key) => key !== undefined)
    .map((key): NodeTaint => ({ key, effect: 'NoSchedule' }));
  return [
    ...own,
    ...implied.filter(({ key }) => !own.some((taint) => taint.key === key && taint.effect === 'NoSchedule')),
  ];
}
