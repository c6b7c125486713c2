import { trialOf } from '../../kubernetes/placement';
import type { Demand } from '../../kubernetes/scheduler/demands';
import { canRun, type Layout } from '../../kubernetes/scheduler/layout';
import { describeTaint, tolerates } from '../../kubernetes/taints';
import type { Finding } from '../../model/finding';
import { counted } from '../../model/wording';
import { workloadsOf } from '../../readers';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { nameOf, specField } from './evidence';

const TAINT = { key: 'spot', value: 'true', effect: 'NoExecute' };

function objects(tolerationSeconds?: number): object[] {
  const pod = { tolerations: [{ ...TAINT, tolerationSeconds }] };
  return [pool('cpu'), pool('spot', { taints: [TAINT] }), rayCluster({ workers: { pod } })];
}

export const expiringToleration = defineRule({
  id: 'expiring-toleration',
  severity: 'warning',
  stage: 'advice',
  summary: 'Pods tolerate a lasting `NoExecute` taint only for a time, and are then evicted.',
  explanation: `The scheduler ignores \`tolerationSeconds\`, so the pods land on the tainted nodes. When the time is up
they are deleted, with the event \`TaintManagerEviction\`, and their replacements land there again. The field is meant for
taints that come and go, such as \`node.kubernetes.io/not-ready\`.`,
  example: () => ({ bad: objects(300), good: objects() }),
  *check(scope) {
    for (const workload of workloadsOf(scope)) {
      for (const { layout } of trialOf(workload, scope).schedules) {
        for (const demand of layout.demands) yield* [...evictions(demand, layout)].slice(0, 1);
      }
    }
  },
});

function* evictions(demand: Demand, layout: Layout): Iterable<Finding> {
  const { tolerations = [] } = demand.pod;
  if (tolerations.every(({ tolerationSeconds }) => tolerationSeconds === undefined)) return;
  const groups = layout.classes
    .filter((nodes) => canRun(layout, demand, nodes) !== 'no')
    .flatMap((nodes) => nodes.groups);
  for (const group of groups) {
    for (const taint of group.taints.filter(({ effect }) => effect === 'NoExecute')) {
      // The first toleration that matches sets the time.
      const index = tolerations.findIndex((toleration) => tolerates(toleration, taint));
      const seconds = tolerations[index]?.tolerationSeconds;
      if (seconds === undefined) continue;
      const own = specField(demand, 'tolerations');
      yield {
        at: own.at(index, 'tolerationSeconds').present() ?? own,
        message: `pods of ${nameOf(demand)} are evicted from ${group.description} after ${counted(Math.max(0, seconds), 'second')}`,
        notes: [{ text: `the taint \`${describeTaint(taint)}\` is there all the time`, at: group.taintsField }],
        help: 'remove `tolerationSeconds`',
      };
    }
  }
}
