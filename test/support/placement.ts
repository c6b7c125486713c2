import { type GroupParts, object, podTemplate, pool, type TemplateParts } from '../../src/scheduling/rules/examples';

export const GPU = 'nvidia.com/gpu';
export const ZONE = 'topology.kubernetes.io/zone';
export const TAINT = { key: GPU, value: 'present', effect: 'NoSchedule' };

export function daemonSet(parts: TemplateParts = {}) {
  const labels = { app: 'agent' };
  const template = podTemplate({ ...parts, metadata: { labels } });
  return object('apps/v1', 'DaemonSet', 'agent', { spec: { selector: { matchLabels: labels }, template } });
}

export function karpenterPool(limits?: object, requirements: object[] = []) {
  const nodeClassRef = { group: 'karpenter.k8s.aws', kind: 'EC2NodeClass', name: 'default' };
  return object('karpenter.sh/v1', 'NodePool', 'auto', {
    spec: { limits, template: { spec: { nodeClassRef, requirements } } },
  });
}

export const HOST = 'kubernetes.io/hostname';
export const gpus = (spec = {}) => pool('a100', { allocatable: { gpus: 4 }, ...spec });
export const quota = (hard: object, spec = {}) => object('v1', 'ResourceQuota', 'team', { spec: { hard, ...spec } });
export const replicas = (count: number, parts: GroupParts = {}): GroupParts => ({
  ...parts,
  group: { replicas: count, ...parts.group },
});
export const near = (topologyKey: string, matchLabels?: object) => ({
  affinity: {
    podAffinity: {
      requiredDuringSchedulingIgnoredDuringExecution: [{ topologyKey, labelSelector: matchLabels && { matchLabels } }],
    },
  },
});
