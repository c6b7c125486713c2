import { clashingPort } from '../../kubernetes/host-ports';
import type { Demand } from '../../kubernetes/scheduler/demands';
import { relationsOf } from '../../kubernetes/scheduler/relations';
import type { Field } from '../../model/field';
import { notChecked, type Outcome } from '../../model/finding';
import { HOSTNAME_LABEL } from '../../model/labels';
import { groupBy } from '../../model/memoize';
import type { Scope } from '../../scope';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { twoRacks } from './examples';
import { isPinned, isSurelyPinned, pinnedPhasesOf } from './pinned';

/** Something that the scheduler enforces among pods, and that Kueue does not see. */
interface Constraint {
  readonly owner: Demand;
  readonly others: readonly Demand[];
  /** The node label of the domains that it is about. */
  readonly key: string;
  /** Whether it only keeps the owner's pods out of the domains of the others. */
  readonly repels: boolean;
  /** Set when the manifests do not show which pods it is about. */
  readonly doubt?: string;
  readonly what: string;
  readonly at: Field;
}

export const pinnedPodsClash = defineRule({
  id: 'pinned-pods-clash',
  severity: 'error',
  stage: 'placement',
  summary: "Kueue's topology assignment puts pods together that the scheduler must keep apart.",
  explanation: `Kueue chooses a domain for each pod by its requests, and pins the pod there with a node selector. It reads
neither host ports nor pod anti-affinity. When it packs two such pods onto one host, one stays Pending although other hosts
are free, and the workload holds its quota meanwhile.

It is a warning where the domains are not certain, as over several pools. The verdict is then \`unknown\`, as it is for
pinned pods with required affinity or spread, which are not followed.`,
  example: () => {
    const cluster = (cpu: string): object =>
      rayCluster({
        metadata: QUEUED,
        workers: { group: { replicas: 2 }, pod: { hostNetwork: true }, limits: { cpu } },
      });
    return { bad: [...twoRacks(), cluster('2')], good: [...twoRacks(), cluster('5')] };
  },
  *check(scope) {
    for (const demands of pinnedPhasesOf(scope)) yield* judge(constraintsAmong(demands, scope), scope);
  },
});

function constraintsAmong(demands: readonly Demand[], scope: Scope): Constraint[] {
  const ports = demands.map((owner): Constraint => {
    const others = demands.filter((other) => clashingPort(owner.ports, other.ports));
    const at = owner.podSet.template.get('spec');
    return { owner, others, key: HOSTNAME_LABEL, repels: true, what: 'host ports', at };
  });
  const relations = relationsOf(demands, scope).map(({ kind, owner, matched, key, field, doubt }): Constraint => ({
    owner,
    others: matched,
    key,
    repels: kind === 'anti-affinity',
    doubt,
    what: kind,
    at: field,
  }));
  return [...ports, ...relations].filter(
    ({ owner, others }) => isPinned(owner) && others.some((other) => other.count > (other === owner ? 1 : 0)),
  );
}

/** How many pods Kueue pins to each domain of a level. Undefined when it does not pin them at that level. */
function pinnedAt(key: string, { assignment }: Demand): Map<string, number> | undefined {
  const domains = assignment?.domains ?? [];
  const depth = domains[0]?.levels.indexOf(key) ?? -1;
  if (depth < 0) return undefined;
  const byDomain = groupBy(domains, ({ pool, values }) =>
    // Each pool numbers its own domains.
    values[depth]?.startsWith('#') ? `${pool} ${values.slice(0, depth + 1).join(' ')}` : (values[depth] ?? ''),
  );
  return new Map([...byDomain].map(([name, all]) => [name, all.reduce((sum, { count }) => sum + count, 0)]));
}

function sharesDomain({ owner, key }: Constraint, other: Demand): boolean {
  const theirs = pinnedAt(key, other);
  return [...(pinnedAt(key, owner) ?? [])].some(([domain, pods]) => (other === owner ? pods > 1 : theirs?.has(domain)));
}

function* judge(constraints: readonly Constraint[], scope: Scope): Generator<Outcome> {
  let isReported = false;
  for (const constraint of constraints) {
    const { owner, others, key, repels, doubt, what, at } = constraint;
    const rival = repels ? others.find((other) => sharesDomain(constraint, other)) : undefined;
    if (repels && rival === undefined && pinnedAt(key, owner)) continue;
    const name = `\`${owner.podSet.name}\``;
    yield notChecked(owner.workload.manifest, `Kueue pins the pods of ${name} with no regard to their ${what}`);
    if (rival === undefined || isReported) continue;
    isReported = true;
    const pods = rival.podSet === owner.podSet ? `several pods of ${name}` : `${name} and \`${rival.podSet.name}\``;
    yield {
      at,
      message: `Kueue pins ${pods} to one \`${key}\`, which they cannot share because of their ${what}`,
      notes: ['Kueue places pods by their requests alone, and the scheduler cannot move them'],
      help: `request so much that only one pod fits there, use a flavor with no topology, or do without the ${what}`,
      unproven: doubt !== undefined || ![owner, rival].every((each) => isSurelyPinned(each, scope)),
    };
  }
}
