import { type Analysis, analyze } from '../analysis';
import { RAY_KINDS } from '../kuberay/cluster';
import type { Kind } from '../model/kinds';
import type { Manifest } from '../model/manifest';
import { groupBy } from '../model/memoize';
import type { Diagnostic } from '../model/report';
import type { CheckOptions } from '../options';
import { identityOf } from '../overlay';
import { WORKLOAD_KINDS } from '../readers';
import { RULES } from '../rules';
import { REFUSING_STAGES } from '../rules/rule';
import { deltasBetween } from './comparable';
import { type Delta, isUnder } from './deltas';
import { fieldChange } from './fields';
import { immutableFields } from './immutable';
import { kueueEffects, kueueRefusals, serviceRequeue } from './kueue';
import { type Change, type Diff, EFFECTS } from './model';
import { neighbourEffects } from './neighbours';
import { cronEffects, rayClusterEffects, rayJobEffects } from './ray';
import { rayServiceEffects } from './ray-service';
import { replacedListRefusal } from './replaced-lists';
import { type Judge, type Ruling, ruling, type Side, type Update } from './update';

const JUDGES = new Map<Kind | undefined, (update: Update) => Judge>([
  ['RayCluster', rayClusterEffects],
  ['RayJob', rayJobEffects],
  ['RayService', rayServiceEffects],
  ['RayCronJob', cronEffects],
  ['CronJob', cronEffects],
]);

const IN_PLACE = ruling('in-place', 'it is applied in place, and no pod is touched');
const HELD_BACK = ruling('never-applied', 'the update is refused as a whole, so this is not applied either');
const UNTYPED = ruling('unknown', 'the object does not follow its schema: `rayfit check` tells where');

interface Version extends Side {
  readonly readable: boolean;
  /** The errors for which the API server, a webhook or the operator would not take it. */
  readonly refusals: readonly Diagnostic[];
}

/**
 * Tells what applying `next` does to a cluster on which `old` is running. Nodes and pools are not compared: those of
 * `next` say whether there is room. It throws on bad options, and never on content.
 */
export function diff(old: readonly unknown[], next: readonly unknown[], options: CheckOptions = {}): Diff {
  const [before, after] = [versionsIn(analyze(old, options)), versionsIn(analyze(next, options))];
  const applied = [...after].map(([identity, version]) => changesTo(before.get(identity), version));
  const removed = [...before].flatMap(([identity, { manifest }]) => (after.has(identity) ? [] : [removal(manifest)]));
  return { changes: [...applied.flat(), ...removed], unchanged: applied.filter(({ length }) => length === 0).length };
}

/** By identity. As on apply, the later of two objects with one name wins. */
function versionsIn({ scope, ledger }: Analysis): Map<string, Version> {
  const refusing = new Set(RULES.filter(({ stage }) => REFUSING_STAGES.includes(stage)).map(({ id }) => id));
  const deployed = scope.inspections.filter(({ manifest }) => !manifest.is('Node', 'NodePool'));
  return new Map(
    deployed.map(({ manifest, readable }) => {
      const { diagnostics } = ledger.entryFor(manifest);
      const refusals = diagnostics.filter(({ rule, severity }) => severity === 'error' && refusing.has(rule));
      return [identityOf(manifest), { manifest, scope, readable, refusals }];
    }),
  );
}

function changesTo(old: Version | undefined, next: Version): Change[] {
  const object = next.manifest.reference;
  const known = new Set(old?.refusals.map(({ rule, message }) => rule + message));
  const errors = next.refusals.filter(({ rule, message }) => !known.has(rule + message));
  const refused = errors.map(({ rule, message, path, help, location }): Change => {
    const fields = old && path ? [{ path, action: 'changed' as const, ...(location && { location }) }] : [];
    return { object, ...ruling('refused', `${message} [${rule}]`, help), fields };
  });
  const created = [{ object, ...ruling('created', 'the object is created'), fields: [] }];
  if (!old) return refused.length > 0 ? refused : created;

  const areTyped = old.readable && next.readable;
  const update = { old, next, deltas: deltasBetween(old.manifest, next.manifest, next.scope.target, areTyped) };
  if (refused.length > 0) return refused;
  if (update.deltas.length > 0 && next.manifest.hasGeneratedName) return created;
  const rulings = areTyped ? rulingsOn(update) : update.deltas.map((delta) => ({ delta, ruling: UNTYPED }));
  return [...groupBy(rulings, ({ ruling: { effect, message } }) => effect + message).values()]
    .map((same): Change => {
      const fields = same.map(({ delta }) => fieldChange(delta, update));
      return { object, ...same[0].ruling, notes: [...same[0].ruling.notes], fields };
    })
    .sort((a, b) => EFFECTS.indexOf(a.effect) - EFFECTS.indexOf(b.effect));
}

function rulingsOn(update: Update): { delta: Delta; ruling: Ruling }[] {
  if (update.deltas.length === 0) return [];
  const ruledBy = (
    judges: readonly Judge[],
    fallback: Ruling,
    deltas: readonly Delta[],
  ): { delta: Delta; ruling: Ruling }[] =>
    deltas.map((delta) => ({
      delta,
      ruling: judges.reduce<Ruling | undefined>((found, judge) => found ?? judge(delta), undefined) ?? fallback,
    }));

  const real = update.deltas.filter(({ only }) => only !== 'spelling');
  const gate = ruledBy([immutableFields(update), kueueRefusals(update)], HELD_BACK, real);
  if (gate.some(({ ruling: { effect } }) => effect === 'refused')) return gate;
  const refusal = replacedListRefusal(update);
  if (refusal) return ruledBy([], refusal, real);

  const { manifest } = update.next;
  const own = (JUDGES.get(manifest.type) ?? neighbourEffects)(update);
  const requeue = serviceRequeue(update);
  // KubeRay hashes the spec as Go writes it, so `1Gi` and `1073741824` differ there and nowhere else.
  const matters = ({ only }: Delta, { effect }: Ruling): boolean =>
    only !== 'spelling' || (manifest.is(...RAY_KINDS) && (effect === 'recreates-pods' || effect === 'second-cluster'));
  return [
    ...ruledBy([kueueEffects(update), own], IN_PLACE, update.deltas).filter((each) => matters(each.delta, each.ruling)),
    ...(requeue
      ? ruledBy(
          [],
          requeue,
          real.filter((delta) => isUnder(delta, 'spec.rayClusterConfig')),
        )
      : []),
  ];
}

function removal(manifest: Manifest): Change {
  const notes = ['`kubectl apply` alone leaves it in place: delete it, or let your pipeline prune it'];
  if (manifest.is('ClusterQueue', 'ResourceFlavor', 'Topology')) notes.push('Kueue holds it back while it is in use');
  let message = 'the object is deleted';
  if (manifest.is(...WORKLOAD_KINDS)) message += ', with all its pods';
  if (manifest.kind === 'Namespace') message += ', with everything in it';
  return { object: manifest.reference, effect: 'deleted', message, notes, fields: [] };
}
