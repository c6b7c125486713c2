import type { Field } from '../model/field';
import { groupOf } from '../model/kinds';
import type { Manifest } from '../model/manifest';
import { groupBy } from '../model/memoize';
import { isDeleting, itemsOf, textOf } from './reading';

/** A Ray object with the live objects that belong to it. */
export interface Family {
  readonly manifest: Manifest;
  /** Itself, or the clusters that it runs on. */
  readonly clusters: readonly Manifest[];
  /** Those of its clusters, and a job's submitters. Pods that are being deleted are among them. */
  readonly pods: readonly Manifest[];
  readonly workloads: readonly Manifest[];
  readonly services: readonly Manifest[];
  /** The events about an object, the newest last. */
  readonly eventsOf: (subject: Manifest) => readonly Field[];
}

function keyOf(namespace: string, kind: string, name: string): string {
  return `${namespace}/${kind}/${name}`;
}

/** A name may be used again, so a reference that has a UID is to that object alone. */
function refersTo(reference: Field, { root }: Manifest): boolean {
  const [wanted, own] = [textOf(reference, 'uid'), textOf(root, 'metadata.uid')];
  return wanted === '' || own === '' || wanted === own;
}

export function subjectOf(event: Field): Field {
  return event.at('involvedObject').present() ?? event.at('regarding');
}

export function eventText(event: Field | undefined): string {
  return textOf(event, 'message') || textOf(event, 'note');
}

function timeOf(event: Field): string {
  const paths = ['series.lastObservedTime', 'lastTimestamp', 'eventTime', 'metadata.creationTimestamp'];
  return paths.map((path) => textOf(event, path)).find(Boolean) ?? '';
}

/** Indexes live objects once, and gives the family of any Ray object among them. */
export function families(all: readonly Manifest[]): (manifest: Manifest) => Family {
  const ownedBy = referrers(all, ({ root }) => itemsOf(root, 'metadata.ownerReferences'));
  const events = all.filter(({ kind }) => kind === 'Event');
  const eventsAbout = referrers(events, ({ root }) => [subjectOf(root)]);
  const named = groupBy(all, ({ namespace, kind, name }) => keyOf(namespace, kind, name));
  const labelled = (label: string): ((kind: string, owner: Manifest) => readonly Manifest[]) => {
    const index = groupBy(all, (each) => keyOf(each.namespace, each.kind, textAt(each.labels.at(label))));
    return (kind, { namespace, name }) => index.get(keyOf(namespace, kind, name)) ?? [];
  };
  const [inCluster, inJob] = [labelled('ray.io/cluster'), labelled('job-name')];

  const clustersOf = (manifest: Manifest): Manifest[] => {
    if (manifest.type === 'RayCluster') return [manifest];
    const names = ['', 'activeServiceStatus.', 'pendingServiceStatus.']
      .map((prefix) => textOf(manifest.root, `status.${prefix}rayClusterName`))
      .filter(Boolean);
    if (names.length === 0) return ownedBy(manifest).filter(({ type }) => type === 'RayCluster');
    return names.flatMap((name) => named.get(keyOf(manifest.namespace, 'RayCluster', name)) ?? []);
  };

  return (manifest) => {
    const clusters = clustersOf(manifest);
    const services = [
      ...[manifest, ...clusters].flatMap(ownedBy).filter(({ type }) => type === 'Service'),
      ...clusters.flatMap((cluster) => inCluster('Service', cluster)),
    ];
    const submitters = manifest.type === 'RayJob' ? inJob('Pod', manifest) : [];
    return {
      manifest,
      clusters,
      pods: [...clusters.flatMap((cluster) => inCluster('Pod', cluster)), ...submitters],
      workloads: ownedBy(manifest).filter((each) => isKueueWorkload(each) && !isDeleting(each)),
      services: [...new Set(services)],
      eventsOf: (subject) =>
        eventsAbout(subject)
          .map(({ root }) => root)
          .sort((a, b) => Number(timeOf(a) > timeOf(b)) - Number(timeOf(a) < timeOf(b))),
    };
  };
}

export function textAt({ value }: Field): string {
  return typeof value === 'string' ? value : '';
}

function isKueueWorkload({ kind, apiVersion }: Manifest): boolean {
  return kind === 'Workload' && groupOf(apiVersion) === 'kueue.x-k8s.io';
}

function referrers(all: readonly Manifest[], referencesOf: (each: Manifest) => Field[]): (to: Manifest) => Manifest[] {
  const index = groupBy(all.flatMap(referencesOf), (reference) =>
    keyOf(reference.manifest.namespace, textOf(reference, 'kind'), textOf(reference, 'name')),
  );
  return (to) =>
    (index.get(keyOf(to.namespace, to.kind, to.name)) ?? [])
      .filter((reference) => refersTo(reference, to))
      .map(({ manifest }) => manifest);
}
