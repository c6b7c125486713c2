import { kueueObject } from '../../../../src/scheduling/rules/examples';
import { clusterQueue, flavor, resourceGroup } from '../../../../src/scheduling/rules/kueue/examples';
import { errorRules } from '../../../support/findings';

const cpu = (entry: Record<string, unknown>) => ({
  resourceGroups: [resourceGroup('a', { cpu: { nominalQuota: 4, ...entry } })],
});
const cohort = (spec: Record<string, unknown>) => kueueObject('Cohort', 'team', spec);
const selecting = (expression: object) =>
  clusterQueue({ namespaceSelector: { matchExpressions: [{ key: 'team', ...expression }] } });
const oldQueue = (spec: Record<string, unknown>) => ({ ...clusterQueue(spec), apiVersion: 'kueue.x-k8s.io/v1beta1' });
const many = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, index) => make(index));
const group = (id: number, flavors: number, resources: number) => {
  const coveredResources = many(resources, (index) => `example.com/r-${id}-${index}`);
  const quotas = coveredResources.map((name) => ({ name, nominalQuota: 1 }));
  return { coveredResources, flavors: many(flavors, (index) => ({ name: `f-${id}-${index}`, resources: quotas })) };
};
const taint = { key: 'gpu', effect: 'NoSchedule' };

test.each([
  [
    'repeated-quota-entry',
    cohort({ resourceGroups: [resourceGroup('a', { cpu: 1 }), resourceGroup('b', { cpu: 1 })] }),
  ],
  [
    'mismatched-flavor-resources',
    cohort({ resourceGroups: [{ ...resourceGroup('a', { cpu: 1 }), coveredResources: ['memory'] }] }),
  ],
  ['negative-quota', clusterQueue({ cohortName: 'all', ...cpu({ borrowingLimit: -1 }) })],
  ['negative-quota', clusterQueue({ cohortName: 'all', ...cpu({ lendingLimit: '-1m' }) })],
  ['negative-quota', clusterQueue({ cohortName: 'all', ...cpu({ nominalQuota: -1, lendingLimit: 0 }) })],
  ['limit-without-parent', cohort(cpu({ borrowingLimit: 0 }))],
  ['limit-without-parent', cohort(cpu({ lendingLimit: 1 }))],
  ['limit-without-parent', oldQueue(cpu({ lendingLimit: 5 }))],
  ['lending-limit-above-quota', oldQueue({ cohort: 'all', ...cpu({ lendingLimit: '4001m' }) })],
  ['oversized-cluster-queue', clusterQueue({ resourceGroups: many(5, (id) => group(id, 52, 1)) })],
  ['oversized-cluster-queue', clusterQueue({ resourceGroups: many(5, (id) => group(id, 1, 52)) })],
  ['malformed-namespace-selector', selecting({ operator: 'Equals', values: ['ml'] })],
  ['malformed-namespace-selector', selecting({ operator: 'Exists', values: ['ml'] })],
  ['malformed-namespace-selector', selecting({ operator: 'NotIn', values: ['*'] })],
  ['malformed-namespace-selector', clusterQueue({ namespaceSelector: { matchLabels: { 'a b': 'c' } } })],
  ['invalid-sharing-weight', cohort({ fairSharing: { weight: '1n' } })],
  ['invalid-flavor-label', flavor('a', { nodeLabels: { 'a/b/c': 'd' } })],
  ['invalid-flavor-label', flavor('a', { nodeTaints: [{ ...taint, key: '' }] })],
  ['invalid-flavor-label', flavor('a', { nodeTaints: [{ ...taint, value: 'a b' }] })],
  ['invalid-flavor-label', flavor('a', { nodeTaints: [taint, { ...taint, value: 'other' }] })],
  ['invalid-flavor-label', flavor('a', { tolerations: [{ key: 'a b', operator: 'Exists' }] })],
])('%s (%#)', (rule, object) => expect(errorRules([object])).toEqual([rule]));

test.each([
  ['a Cohort that lends more than its own quota', cohort({ parentName: 'all', ...cpu({ lendingLimit: 9 }) })],
  ['limits under a v1beta1 cohort', oldQueue({ cohort: 'all', ...cpu({ lendingLimit: 4, borrowingLimit: 4 }) })],
  ['the largest queue', clusterQueue({ resourceGroups: many(4, (id) => group(id, 64, 8)) })],
  ['weights of 0 and 2n', cohort({ fairSharing: { weight: 0 } }), clusterQueue({ fairSharing: { weight: '2n' } })],
  ['one taint key with two effects', flavor('a', { nodeTaints: [taint, { ...taint, effect: 'NoExecute' }] })],
  ['objects with no spec', flavor('a'), kueueObject('Cohort', 'a'), kueueObject('ClusterQueue', 'a')],
])('%s is accepted', (_, ...objects) => expect(errorRules(objects)).toEqual([]));
