import { waitUntil } from '../wait';
import { type Api, ignoring } from './api';
import type { LiveObject } from './objects';

/** The control plane's own machinery, and a second view of events. */
const KEPT_GROUPS = /^(apiextensions|apiregistration|admissionregistration|flowcontrol|coordination|events)\./;
const KEPT_KINDS = ['Namespace', 'IPAddress', 'ServiceCIDR', 'Endpoints'];
const SYSTEM_NAMESPACE = /^(kube|kueue)-/;

type Kind = readonly [apiVersion: string, kind: string];

/** Takes a control plane back to how it was. Namespaces are emptied but kept, because deleting one takes seconds. */
export class Sweeper {
  static async remember(api: Api): Promise<Sweeper> {
    const { groups } = await api.send<{ groups: { preferredVersion: { groupVersion: string } }[] }>('GET', '/apis');
    const versions = groups.map((group) => group.preferredVersion.groupVersion);
    const kinds: Kind[] = [];
    // Custom groups come last in discovery. Their objects own the others, so they go first.
    for (const apiVersion of ['v1', ...versions.filter((version) => !KEPT_GROUPS.test(version))].reverse()) {
      for (const { kind, verbs } of await api.discover(apiVersion)) {
        if (verbs.includes('list') && verbs.includes('delete') && !KEPT_KINDS.includes(kind)) {
          kinds.push([apiVersion, kind]);
        }
      }
    }
    const sweeper = new Sweeper(api, kinds);
    for (const { metadata } of await sweeper.leftovers()) sweeper.kept.add(metadata.uid);
    return sweeper;
  }

  private readonly kept = new Set<string>();

  private constructor(
    private readonly api: Api,
    private readonly kinds: readonly Kind[],
  ) {}

  async sweep(only?: ReadonlySet<string>): Promise<void> {
    const kinds = this.kinds.filter(([, kind]) => only?.has(kind) ?? true);
    // A controller may create an object while its owner is being deleted, so one pass is not enough.
    await waitUntil('the control plane to be empty', async () => {
      const objects = await this.leftovers(kinds);
      await Promise.all(objects.map((object) => this.remove(object)));
      return objects.every(({ kind }) => kind === 'Event');
    });
    await Promise.all((await this.api.list('v1', 'Namespace')).map((namespace) => this.clearMetadata(namespace)));
  }

  private async leftovers(kinds = this.kinds): Promise<LiveObject[]> {
    const lists = await Promise.all(kinds.map((kind) => this.api.list(...kind)));
    return lists.flat().filter(({ kind, metadata }) => {
      const belongsToNamespace = kind === 'ServiceAccount' && metadata.name === 'default';
      return !belongsToNamespace && !this.kept.has(metadata.uid) && !SYSTEM_NAMESPACE.test(metadata.namespace ?? '');
    });
  }

  private async remove(object: LiveObject): Promise<void> {
    await this.api.delete(object);
    if (!object.metadata.finalizers?.length) return;
    await this.api.patch(object, { metadata: { finalizers: null } }).catch(ignoring(404));
  }

  private async clearMetadata(namespace: LiveObject): Promise<void> {
    const { labels = {}, annotations } = namespace.metadata;
    // The API server puts back the label that holds the name.
    if (Object.keys(labels).length <= 1 && !annotations) return;
    await this.api.patch(namespace, { metadata: { labels: null, annotations: null } }).catch(ignoring(404));
  }
}
