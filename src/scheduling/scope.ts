import type { Inspection } from './kubernetes/schema/inspect';
import type { Bodies, Kind } from './model/kinds';
import type { Manifest } from './model/manifest';
import { cached, collect, groupBy } from './model/memoize';
import type { Target } from './options';

type ManifestOf<K extends Kind> = K extends Kind ? Manifest<Bodies[K]> : never;

/**
 * The objects that a stage of the check can see: those that no earlier stage refused.
 * It never changes, so an index over it is built once with `memoize`.
 */
export class Scope {
  private readonly accepted: ReadonlyMap<Kind | undefined, readonly Manifest[]>;
  private readonly rejected: ReadonlyMap<Kind | undefined, readonly Manifest[]>;
  private readonly byName = new Map<Kind, ReadonlyMap<string, readonly Manifest[]>>();

  constructor(
    readonly target: Target,
    readonly inspections: readonly Inspection[],
    private readonly refusals: ReadonlySet<Manifest>,
  ) {
    const manifests = inspections.map(({ manifest }) => manifest);
    const byKind = (refused: boolean): Map<Kind | undefined, Manifest[]> =>
      groupBy(
        manifests.filter((manifest) => refusals.has(manifest) === refused),
        (manifest) => manifest.type,
      );
    this.accepted = byKind(false);
    this.rejected = byKind(true);
  }

  all<K extends Kind>(...kinds: readonly K[]): ManifestOf<K>[] {
    return collect(kinds, (kind) => this.accepted.get(kind) ?? []) as ManifestOf<K>[];
  }

  /** Leave the namespace out for a cluster-scoped kind. Of two objects with one name the later wins, as on apply. */
  find<K extends Kind>(kind: K, name: string, namespace?: string): ManifestOf<K> | undefined {
    const index = cached(this.byName, kind, () => groupBy(this.accepted.get(kind) ?? [], (manifest) => manifest.name));
    const found = index.get(name)?.findLast((manifest) => namespace === undefined || manifest.namespace === namespace);
    return found as ManifestOf<K> | undefined;
  }

  /**
   * The objects that an earlier stage refused, whose bodies cannot be trusted.
   * What depends on one of them is not checked: its fault has been reported, and a fix may change anything.
   */
  refused(...kinds: readonly Kind[]): Manifest[] {
    return collect(kinds, (kind) => this.rejected.get(kind) ?? []);
  }

  without(manifests: readonly Manifest[]): Scope {
    if (manifests.every((manifest) => this.refusals.has(manifest))) return this;
    return new Scope(this.target, this.inspections, new Set([...this.refusals, ...manifests]));
  }
}
