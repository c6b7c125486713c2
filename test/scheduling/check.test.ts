import { check } from '../../src/scheduling';
import { withOrigin } from '../../src/scheduling/model/origin';
import { placeholder } from '../../src/scheduling/model/unresolved';
import { RULES } from '../../src/scheduling/rules';
import { object, pool, rayCluster } from '../../src/scheduling/rules/examples';
import { checked } from '../support/findings';

const unplaceable = (label = 'gpu', metadata = {}) =>
  rayCluster({ metadata, head: { pod: { nodeSelector: { pool: label } } } });
const verdictOf = (objects: object[], options = {}) => checked(objects, options).workloads[0]!.verdict;

test('a workload fits only when everything was judged', () => {
  expect(verdictOf([pool('cpu'), rayCluster()])).toBe('fits');
  expect(verdictOf([rayCluster()])).toBe('unknown');
  expect(verdictOf([pool('cpu'), unplaceable()])).toBe('never');
});

test('a refused object gets one diagnostic and no pods', () => {
  const report = checked([pool('cpu'), unplaceable('gpu', { name: 'a'.repeat(60) })]);
  expect(report.diagnostics).toHaveLength(1);
  expect(report.workloads).toMatchObject([{ verdict: 'never', podSets: [] }]);
});

test('unknown kinds are skipped and counted', () => {
  const objects = [
    object('v1', 'Secret', 'a'),
    object('v1', 'Secret', 'b'),
    object('example.com/v1', 'constructor', 'c'),
    pool('cpu'),
  ];
  expect(checked(objects).objects).toEqual({ checked: 1, skipped: { Secret: 2, constructor: 1 } });
});

test('a finding takes its place from the origin of the object', () => {
  const cluster = withOrigin(unplaceable(), (path) => ({
    location: { file: 'a.ts', line: path.length, column: 1 },
    construct: 'train',
  }));
  const [diagnostic] = checked([pool('cpu'), cluster]).diagnostics;
  expect(diagnostic).toMatchObject({ location: { file: 'a.ts' }, construct: 'train' });
});

test('a value that is not known yet is never a fault', () => {
  const report = checked([pool('cpu'), unplaceable(placeholder(1))]);
  expect([report.diagnostics, report.workloads[0]!.verdict]).toEqual([[], 'unknown']);
});

test('a suppressed error is kept, with its reason, and proves nothing', () => {
  const annotations = { 'suppress.rayfit/unmatched-selector': 'the pool comes next week' };
  const report = checked([pool('cpu'), unplaceable('gpu', { annotations })]);
  expect(report.diagnostics).toEqual([]);
  expect(report.suppressed).toMatchObject([{ rule: 'unmatched-selector', reason: 'the pool comes next week' }]);
  expect(report.workloads[0]!.verdict).not.toBe('fits');
});

test('a rule that throws is reported, and nothing then fits', () => {
  const broken = jest.spyOn(RULES.at(-1)!, 'check').mockImplementation(() => {
    throw new Error('boom');
  });
  const report = check([pool('cpu'), rayCluster()]);
  broken.mockRestore();
  expect(report.unchecked).toEqual([expect.stringContaining('internal error: boom')]);
  expect(report.workloads[0]!.verdict).toBe('unknown');
});
