import { trialOf } from '../../kubernetes/placement';
import type { Relation } from '../../kubernetes/scheduler/relations';
import type { Finding } from '../../model/finding';
import { HOSTNAME_LABEL } from '../../model/labels';
import { workloadsOf } from '../../readers';
import { avoiding, pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { nameOf } from './evidence';
import { explainObstacles } from './obstacle-rule';
import { type Advice, explainRelation } from './relation-evidence';

function cluster(replicas: number): object {
  return rayCluster({ workers: { pod: avoiding(HOSTNAME_LABEL), group: { replicas } } });
}

export const unsatisfiableAffinity = defineRule({
  id: 'unsatisfiable-affinity',
  severity: 'error',
  stage: 'placement',
  summary: 'A required pod affinity or anti-affinity leaves no place for some of the pods.',
  explanation: `The pods that are left over stay Pending with \`node(s) didn't match pod anti-affinity rules\`, \`node(s)
didn't satisfy existing pods anti-affinity rules\` or \`node(s) didn't match pod affinity rules\`.

Anti-affinity to a set's own pods allows one in each domain, and affinity to them makes them all share one. Selectors
see the labels that the operator adds: \`ray.io/cluster\` is on the head as well as the workers. An affinity that matches
no pod in view is only a warning, since that pod may be declared elsewhere.`,
  example: () => ({ bad: [pool('cpu'), cluster(3)], good: [pool('cpu'), cluster(2)] }),
  *check(scope) {
    yield* explainObstacles(scope, (obstacle) => explainRelation(obstacle, advise));
    for (const workload of workloadsOf(scope)) {
      const unmet = trialOf(workload, scope).schedules.flatMap((schedule) => schedule.unmet);
      yield* [...new Map(unmet.map((relation) => [relation.owner.podSet, relation])).values()].map(matchesNoPod);
    }
  },
});

function advise({ kind, key, selector }: Relation): Advice | undefined {
  if (kind === 'spread') return undefined;
  if (selector === undefined)
    return { note: 'a term with no `labelSelector` matches nothing', help: 'add a `labelSelector`' };
  const domain = key === HOSTNAME_LABEL ? 'node' : 'domain';
  return kind === 'affinity'
    ? { note: `each pod must share a ${domain} with one of those`, help: 'make the term preferred' }
    : { note: `no pod may share a ${domain} with one of those`, help: 'make the term preferred' };
}

function matchesNoPod({ owner, field }: Relation): Finding {
  return {
    at: field.get('labelSelector'),
    message: `${nameOf(owner)} must run beside a pod that nothing in view creates`,
    notes: ['its pods stay Pending until a pod with these labels runs'],
    help: "correct the selector, or check that pod's manifest together with this one",
    unproven: true,
  };
}
