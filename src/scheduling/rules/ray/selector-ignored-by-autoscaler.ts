import { asksForAutoscalerV1 } from '../../ray/autoscaler/version';
import { describeDemand } from '../../ray/demands/demand';
import { verdictsOf } from '../../ray/demands/verdict';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { demands } from './shared';

function scaledBy(version: string): object[] {
  const cluster = { enableInTreeAutoscaling: true, autoscalerOptions: { version } };
  const workers = { group: { replicas: undefined, maxReplicas: 4, labels: { tier: 'spot' } } };
  return [rayCluster({ cluster, workers }), demands({ tasks: [{ name: 'parse', labelSelector: { tier: 'spot' } }] })];
}

export const selectorIgnoredByAutoscaler = defineRule({
  id: 'selector-ignored-by-autoscaler',
  severity: 'warning',
  stage: 'ray',
  summary: 'Work has a label selector, and the cluster asks for autoscaler v1, which reads none.',
  explanation: `Only autoscaler v2 scales by label. v1 goes by resources alone, so it may start a group that the work cannot
use, or none because such a group has room. The same holds for the selectors that stand for Ray taints.`,
  example: () => ({ bad: scaledBy('v1'), good: scaledBy('v2') }),
  *check(scope) {
    for (const { cluster, demand, obstacle } of verdictsOf(scope)) {
      const selects = demand.bundles.some(({ selectors }) => selectors.length > 0);
      if (!selects || obstacle || !cluster.autoscaling || !asksForAutoscalerV1(cluster)) continue;
      yield {
        at: demand.at,
        message: `autoscaler v1 ignores the label selector of ${describeDemand(demand)}`,
        help: 'set `autoscalerOptions.version: v2`',
      };
    }
  },
});
