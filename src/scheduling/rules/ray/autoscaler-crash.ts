import { describeGroup, type RayClusterView, rayClustersOf } from '../../kuberay/cluster';
import type { Finding } from '../../model/finding';
import { readGroup, type Unreadable } from '../../ray/autoscaler/node-types';
import { type RayStart, startsOfCluster } from '../../ray/start';
import { expectedValue, START_FLAGS } from '../../ray/start/flags';
import { defineRule } from '../rule';
import { AUTOSCALING, workersExample } from './shared';

const CAUSES: Readonly<Record<Unreadable['cause'], readonly [what: string, help: string]>> = {
  'no-cpu': ['has no CPU figure', 'give its Ray container a CPU limit, or set `num-cpus`'],
  'only-cpu-request': ['has no CPU limit, and this Ray does not read requests', 'add a CPU limit, or set `num-cpus`'],
  'not-an-integer': ['has a param that is not an integer', 'write the number itself: no shell expands it here'],
  'not-a-quantity': ['has a resource that is not a quantity', 'write a number, or a size such as `16Gi`'],
  'not-json': [
    'has a `resources` param that it cannot read',
    "use the group's `resources` field, or JSON of integers within exactly one pair of shell quotes",
  ],
};

export const autoscalerCrash = defineRule({
  id: 'autoscaler-crash',
  severity: 'warning',
  stage: 'ray',
  summary: 'The autoscaler cannot read the cluster spec, so nothing ever scales.',
  explanation: `The cluster starts, but the \`autoscaler\` container exits with a Python exception. It reads the RayCluster
itself, so neither shell variables nor a LimitRange's defaults help it. It needs \`workerGroupSpecs\`, a CPU figure for
the head and for each group, and integers in \`num-cpus\`, \`num-gpus\`, \`memory\` and \`resources\`.`,
  example: () => workersExample({ limits: { cpu: undefined } }, {}, AUTOSCALING),
  *check(scope) {
    for (const cluster of rayClustersOf(scope).filter(({ autoscaling }) => autoscaling)) {
      yield* missingGroups(cluster);
      for (const start of startsOfCluster(cluster, scope.target)) {
        for (const { at, cause } of readGroup(start.group, cluster).unreadable) {
          const [what, help] = CAUSES[cause];
          if (stopsRayItself(start, at.value)) continue;
          yield { at, message: `the autoscaler will crash: ${describeGroup(start.group)} ${what}`, help };
        }
      }
    }
  },
});

function* missingGroups({ spec, workers }: RayClusterView): Iterable<Finding> {
  if (workers.length > 0) return;
  // The operator leaves an empty list out whenever it writes the object.
  const message = 'the autoscaler will crash: the cluster has no `workerGroupSpecs`';
  yield { at: spec.get('enableInTreeAutoscaling'), message, help: 'add a worker group, or turn autoscaling off' };
}

/** Such a value has its own diagnostic. */
function stopsRayItself({ options }: RayStart, written: unknown): boolean {
  return [...options.values()].some(({ name, value, at }) => {
    const flag = START_FLAGS.get(name);
    return written !== undefined && at.value === written && flag && value?.known && expectedValue(flag, value.text);
  });
}
