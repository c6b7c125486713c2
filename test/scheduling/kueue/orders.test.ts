import { HOSTNAME_LABEL as HOST } from '../../../src/scheduling/model/labels';
import { node } from '../../../src/scheduling/rules/examples';
import { topologyQueue } from '../../../src/scheduling/rules/topology/examples';
import { groupMember } from '../../../src/scheduling/rules/workloads/examples';
import { checked } from '../../support/findings';
import { cpuQueue } from './support';

const host = (name: string, pool: string, cpu: number) =>
  node(name, { labels: { pool }, allocatable: { cpu: String(cpu) } });

/** The verdict and findings on a group of pods with these CPUs, which neither their names nor their order may change. */
function outcome(platform: object[], cpus: number[]) {
  const [first, ...others] = [cpus, cpus.toReversed()].flatMap((order) => {
    const pods = order.map((cpu, index) => groupMember(`pod-${index}`, cpus.length, { limits: { cpu } }));
    return [pods, pods.toReversed()].map((listed) => {
      const { workloads, diagnostics } = checked([...platform, ...listed]);
      return [workloads[0]?.verdict, ...diagnostics.map(({ severity, rule }) => `${severity} ${rule}`)];
    });
  });
  for (const other of others) expect(other).toEqual(first);
  return first;
}

describe('flavors', () => {
  const nodes = [host('large', 'a', 32), host('small', 'b', 2)];

  test.each([
    ['are the same in every order', { a: 6, b: 4 }, [2, 4], ['fits']],
    ['depend on the order', { a: 4, b: 4 }, [2, 4], ['unknown']],
    ['lack quota in every order', { a: 4, b: 2 }, [3, 4], ['never', 'error insufficient-quota']],
    ['are open among many shapes', { a: 9, b: 2 }, [1, 2, 3, 4, 5], ['unknown', 'warning insufficient-quota']],
    ['are forced among many shapes', { a: 9 }, [1, 2, 3, 4, 5], ['never', 'error insufficient-quota']],
    ['cannot hold one of many shapes', { a: 4, b: 4 }, [1, 2, 3, 4, 5], ['never', 'error insufficient-quota']],
  ])('%s', (_, quotas, cpus, expected) => {
    expect(outcome([...cpuQueue(quotas), ...nodes], cpus)).toEqual(expected);
  });
});

describe('a topology', () => {
  const platform = [...topologyQueue([HOST]), host('small', 'fabric', 8), host('large', 'fabric', 10)];

  test.each([
    ['has room in every order', [2, 8], ['fits']],
    ['has room only if the small pod comes last', [2, 8, 8], ['unknown', 'warning no-room-in-topology']],
    ['has room in no order', [3, 8, 8], ['never', 'error no-room-in-topology']],
  ])('%s', (_, cpus, expected) => {
    expect(outcome(platform, cpus)).toEqual(expected);
  });
});
