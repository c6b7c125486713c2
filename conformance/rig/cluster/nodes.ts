import type { Manifest } from './objects';

export interface NodeDescription {
  readonly labels?: Readonly<Record<string, string>>;
  readonly taints?: readonly object[];
  readonly allocatable: Readonly<Record<string, string | number>>;
}

/** A Node as a healthy kubelet would register it, but with no address, so that nothing tries to reach it. */
export function node(name: string, { labels, taints, allocatable }: NodeDescription): Manifest {
  const resources = { pods: 110, ...allocatable };
  return {
    apiVersion: 'v1',
    kind: 'Node',
    metadata: { name, labels: { 'kubernetes.io/hostname': name, ...labels } },
    spec: { taints },
    status: { capacity: resources, allocatable: resources, conditions: [{ type: 'Ready', status: 'True' }] },
  };
}
