// What rayfit takes to be elsewhere when a set of objects leaves it out. Its absence must not pass for a verdict.
import { node } from '../../rig/cluster/nodes';
import type { Manifest } from '../../rig/cluster/objects';

/** Every value that has this key, at any depth. */
export function valuesAt<T>(key: string, value: unknown): T[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([name, child]) =>
    name === key && child ? [child as T] : valuesAt(key, child),
  );
}

/** A node for each node selector, with plenty of every resource that is asked for. */
function roomyNodes(objects: readonly Manifest[]): Manifest[] {
  const asked = ['limits', 'requests'].flatMap((key) => valuesAt<object>(key, objects)).flatMap(Object.keys);
  const extended = asked.filter((name) => /^[a-z.]+\/[\w.-]+$/.test(name));
  const allocatable = Object.fromEntries([
    ...['cpu', 'pods', ...extended].map((name) => [name, '1M']),
    ['memory', '1Pi'],
    ['ephemeral-storage', '1Pi'],
  ]);
  const selectors = [{}, ...valuesAt<Record<string, string>>('nodeSelector', objects)];
  return selectors.map((labels, index) => node(`roomy-${index}`, { labels, allocatable }));
}

/** The key that names each kind in a pod, and the least that such an object must say. */
const REFERENCES = [
  ['serviceAccountName', { apiVersion: 'v1', kind: 'ServiceAccount' }],
  ['priorityClassName', { apiVersion: 'scheduling.k8s.io/v1', kind: 'PriorityClass', value: 0 }],
  ['runtimeClassName', { apiVersion: 'node.k8s.io/v1', kind: 'RuntimeClass', handler: 'runc' }],
  [
    'claimName',
    {
      apiVersion: 'v1',
      kind: 'PersistentVolumeClaim',
      spec: { accessModes: ['ReadWriteMany'], resources: { requests: { storage: '1Gi' } } },
    },
  ],
] as const;

function referredTo(objects: readonly Manifest[]): Manifest[] {
  const lacks = (kind: string, name: string): boolean =>
    !name.startsWith('system-') && !objects.some((object) => object.kind === kind && object.metadata?.name === name);
  return objects.flatMap((object) =>
    REFERENCES.flatMap(([key, body]) =>
      [...new Set(valuesAt<string>(key, object))]
        .filter((name) => lacks(body.kind, name))
        .map((name) => ({ ...body, metadata: { name, namespace: object.metadata?.namespace } })),
    ),
  );
}

export function surroundingsOf(objects: readonly Manifest[]): Manifest[] {
  return [...(objects.some(({ kind }) => kind === 'Node') ? [] : roomyNodes(objects)), ...referredTo(objects)];
}
