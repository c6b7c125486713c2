import { maxSkewOf } from '../../kubernetes/scheduler/relation-bounds';
import type { Relation } from '../../kubernetes/scheduler/relations';
import { node, rayCluster, spreading } from '../examples';
import { defineRule } from '../rule';
import { explainObstacles } from './obstacle-rule';
import { type Advice, explainRelation } from './relation-evidence';

const ZONE = 'topology.kubernetes.io/zone';

function objects(constraint: Record<string, unknown>): object[] {
  return [
    node('a', { labels: { [ZONE]: 'a' } }),
    node('b', { labels: { [ZONE]: 'b' }, spec: { taints: [{ key: 'reserved', effect: 'NoSchedule' }] } }),
    rayCluster({ workers: { pod: spreading(ZONE, constraint), group: { replicas: 2 } } }),
  ];
}

export const unsatisfiableSpread = defineRule({
  id: 'unsatisfiable-spread',
  severity: 'error',
  stage: 'placement',
  summary: 'A `DoNotSchedule` spread constraint leaves no place for some of the pods.',
  explanation: `The pods that are left over stay Pending with \`node(s) didn't match pod topology spread constraints\`,
followed by \`(missing required label)\` when nodes lack the key.

No domain may get more than \`maxSkew\` pods beyond the emptiest. A domain counts even when its nodes are full or, by
default, tainted, so one that can take no pod holds all the others to \`maxSkew\`. The same goes when there are fewer
domains than \`minDomains\`.`,
  example: () => ({ bad: objects({}), good: objects({ nodeTaintsPolicy: 'Honor' }) }),
  check: (scope) => explainObstacles(scope, (obstacle) => explainRelation(obstacle, advise)),
});

function advise(relation: Relation): Advice | undefined {
  if (relation.kind !== 'spread') return undefined;
  const { minDomains, nodeTaintsPolicy } = relation.field.value;
  const few = minDomains === undefined ? '' : `; with fewer than ${minDomains} domains, the emptiest counts as 0`;
  const honor = nodeTaintsPolicy === 'Honor' ? '' : '; `nodeTaintsPolicy: Honor` leaves tainted nodes out of the count';
  return {
    note: `a domain may hold ${maxSkewOf(relation)} more than the emptiest, even if that one can take no pod${few}`,
    help: `use \`ScheduleAnyway\`${honor}`,
  };
}
