import { versionsOf } from './kubernetes/schema/api-groups';
import { groupOf } from './model/kinds';
import { type KubernetesObject, Manifest } from './model/manifest';
import { isMapping } from './model/mapping';
import { asBackdrop, originOf, withOrigin } from './model/origin';

/** Whether objects of this kind live in a namespace. Undefined for a kind that no rule reads. */
export function isNamespaced({ apiVersion, kind }: Manifest): boolean | undefined {
  return versionsOf(groupOf(apiVersion), kind)[0]?.namespaced;
}

/** Two objects with one identity are one object to the API server, whatever their versions. */
export function identityOf(manifest: Manifest): string {
  const { apiVersion, kind, namespace, name } = manifest;
  return JSON.stringify([groupOf(apiVersion), kind, isNamespaced(manifest) === false ? '' : namespace, name]);
}

/** The object in the namespace that `kubectl apply -n` would put it in. */
export function inNamespace(object: KubernetesObject, namespace: string): KubernetesObject {
  const manifest = manifestOf(object);
  const isSettled = namespace === manifest.namespace || manifest.reference.namespace !== undefined;
  return isSettled || !isNamespaced(manifest) ? object : withMetadata(object, { namespace });
}

/** The cluster as it would be once the given objects are applied. What only the cluster has becomes a backdrop. */
export function layOver(live: readonly KubernetesObject[], given: readonly KubernetesObject[]): KubernetesObject[] {
  const rest = new Map(live.map((object) => [identityOf(manifestOf(object)), object]));
  const applied = given.map((object) => {
    const identity = identityOf(manifestOf(object));
    const labels = rest.get(identity)?.metadata?.labels;
    rest.delete(identity);
    // An apply keeps the labels that others wrote, and a queue may select a namespace by those.
    if (labels === undefined || object.kind !== 'Namespace') return object;
    return withMetadata(object, { labels: { ...labels, ...object.metadata?.labels } });
  });
  return [...[...rest.values()].map(asBackdrop), ...applied];
}

/** Whether the object says which nodes the cluster can add. */
export function isPool(object: KubernetesObject): boolean {
  return manifestOf(object).is('NodePool', 'KarpenterNodePool');
}

export function manifestOf(object: KubernetesObject): Manifest {
  return new Manifest(object, object);
}

function withMetadata(object: KubernetesObject, fields: KubernetesObject['metadata']): KubernetesObject {
  if (!isMapping(object.metadata)) return object;
  const copy = { ...object, metadata: { ...object.metadata, ...fields } };
  const origin = originOf(object);
  return origin ? withOrigin(copy, origin) : copy;
}
