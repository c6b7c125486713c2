import { ELASTIC_ANNOTATION } from '../../../../src/scheduling/kueue/queue-name';
import { QUEUED, rayCluster } from '../../../../src/scheduling/rules/examples';
import { standardQueue } from '../../../../src/scheduling/rules/kueue/examples';
import { twoRacks } from '../../../../src/scheduling/rules/topology/examples';
import { checked } from '../../../support/findings';

test.each([
  ['under a topology', twoRacks(), {}, 'pods-without-domain'],
  ['in an elastic job', twoRacks(), { [ELASTIC_ANNOTATION]: 'true' }, 'replicas-outside-quota'],
  ['with no topology', standardQueue(), {}, 'replicas-outside-quota'],
])('replicas below the minimum %s give one finding', (_, platform, annotations, rule) => {
  const workers = { group: { replicas: 1, minReplicas: 2 } };
  const { diagnostics } = checked([...platform, rayCluster({ metadata: { ...QUEUED, annotations }, workers })]);
  expect(diagnostics.map((each) => each.rule).filter((id) => /domain|quota/.test(id))).toEqual([rule]);
});
