import { onceResumed, trialOf } from '../../kubernetes/placement';
import type { Relation } from '../../kubernetes/scheduler/relations';
import type { Finding } from '../../model/finding';
import { entryOf, HOSTNAME_LABEL } from '../../model/labels';
import { workloadsOf } from '../../readers';
import { avoiding, pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { nameOf } from './evidence';
import { explainObstacles } from './obstacle-rule';
import { type Advice, explainRelation } from './relation-evidence';

const CLUSTER_LABEL = 'ray.io/cluster';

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
no pod in view is only a warning, since that pod may be declared elsewhere, unless it looks within its own Ray cluster.`,
  example: () => ({ bad: [pool('cpu'), cluster(3)], good: [pool('cpu'), cluster(2)] }),
  *check(scope) {
    yield* explainObstacles(scope, (obstacle) => explainRelation(obstacle, advise));
    for (const workload of workloadsOf(scope)) {
      const unmet = trialOf(workload, scope).schedules.flatMap((schedule) => schedule.unmet);
      for (const relation of new Map(unmet.map((each) => [each.owner.podSet, each])).values())
        yield onceResumed(matchesNoPod(relation), workload, scope);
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

/** Whether a term looks only at the pods of its own Ray cluster, all of which are in view. */
function staysInCluster({ owner, selector, field }: Relation): boolean {
  const own = entryOf(owner.podSet.template.value.metadata?.labels, CLUSTER_LABEL);
  const { namespaces = [], namespaceSelector } = field.value;
  if (!owner.workload.manifest.is('RayCluster') || namespaces.length > 0 || namespaceSelector) return false;
  return (selector?.matchExpressions ?? []).some(
    ({ key, operator, values = [] }) =>
      key === CLUSTER_LABEL && operator === 'In' && values.every((name) => name === own),
  );
}

function matchesNoPod(relation: Relation): Finding {
  const { owner, field } = relation;
  if (staysInCluster(relation)) {
    return {
      at: field.get('labelSelector'),
      message: `${nameOf(owner)} must run beside a pod of its own cluster, and none has these labels`,
      notes: ['the head has `ray.io/group: headgroup` and `ray.io/node-type: head`'],
      help: 'correct the selector',
    };
  }
  return {
    at: field.get('labelSelector'),
    message: `${nameOf(owner)} must run beside a pod that nothing in view creates`,
    notes: ['its pods stay Pending until a pod with these labels runs'],
    help: "correct the selector, or check that pod's manifest together with this one",
    unproven: true,
  };
}
