import { node } from '../../rig/cluster/nodes';
import type { Manifest } from '../../rig/cluster/objects';

export const QUEUED = { 'kueue.x-k8s.io/queue-name': 'queue' };

export function manifest(apiVersion: string, kind: string, name: string, spec: object, labels = {}): Manifest {
  return { apiVersion, kind, metadata: { name, labels }, spec };
}

export function kueueObject(kind: string, name: string, spec: object): Manifest {
  return manifest('kueue.x-k8s.io/v1beta2', kind, name, spec);
}

/** Only rack `b` has two nodes. */
export const NODES = ['a1', 'b1', 'b2'].map((name) =>
  node(name, { labels: { pool: 'cpu', rack: name.charAt(0) }, allocatable: { cpu: 4, memory: '8Gi' } }),
);

export const FLAVORS = [
  kueueObject('Topology', 'racks', { levels: [{ nodeLabel: 'rack' }, { nodeLabel: 'kubernetes.io/hostname' }] }),
  kueueObject('ResourceFlavor', 'cpu', { nodeLabels: { pool: 'cpu' }, topologyName: 'racks' }),
];

export function clusterQueue(flavors: readonly string[]): Manifest {
  const resources = [{ name: 'cpu', nominalQuota: 12 }];
  return kueueObject('ClusterQueue', 'queue', {
    namespaceSelector: {},
    resourceGroups: [{ coveredResources: ['cpu'], flavors: flavors.map((name) => ({ name, resources })) }],
  });
}

export function podSpec(cpu: number): object {
  return { containers: [{ name: 'main', image: 'rayproject/ray:2.56.1', resources: { requests: { cpu } } }] };
}

/** A head, and workers that each fill most of a node and must share a rack. */
export function raySpec(replicas: number, workerGroup = {}): object {
  const annotations = { 'kueue.x-k8s.io/podset-required-topology': 'rack' };
  const template = { metadata: { annotations }, spec: podSpec(3) };
  return {
    headGroupSpec: { rayStartParams: {}, template: { spec: podSpec(1) } },
    workerGroupSpecs: [
      { groupName: 'workers', rayStartParams: {}, replicas, maxReplicas: replicas, template, ...workerGroup },
    ],
  };
}

export function rayCluster(spec: object, labels = {}): Manifest {
  return manifest('ray.io/v1', 'RayCluster', 'ray', spec, labels);
}
