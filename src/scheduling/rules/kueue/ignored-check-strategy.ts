import { defineRule } from '../rule';
import { checkedBy, clusterQueue } from './examples';

export const ignoredCheckStrategy = defineRule({
  id: 'ignored-check-strategy',
  severity: 'warning',
  stage: 'object',
  summary: 'A v1beta1 ClusterQueue has both `admissionChecks` and `admissionChecksStrategy`.',
  explanation: `Kueue stores the queue as v1beta2, and the conversion writes the list of names over the strategy. The
checks that are only in the strategy are lost without a word.`,
  example: () => {
    const objects = (admissionChecks?: string[]): object[] => [
      { ...clusterQueue({ ...checkedBy('nodes'), admissionChecks }), apiVersion: 'kueue.x-k8s.io/v1beta1' },
    ];
    return { bad: objects(['budget']), good: objects() };
  },
  *check(scope) {
    for (const { root } of scope.all('ClusterQueue')) {
      const at = root.get('spec').get('admissionChecksStrategy').present();
      if (at === undefined || root.at('spec', 'admissionChecks').items().length === 0) continue;
      yield {
        at,
        message: '`admissionChecksStrategy` is dropped, because `admissionChecks` is set too',
        help: 'list every check in the strategy, and remove `admissionChecks`',
      };
    }
  },
});
