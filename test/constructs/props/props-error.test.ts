import { readFileSync } from 'node:fs';
import { App } from 'cdk8s';
import { checkApp, type PropsError, RayJobChart, suppress, WorkerGroup } from '../../../src';
import { platform, rayCluster, refusal } from '../../support/constructs';

const lines = readFileSync(__filename, 'utf8').split('\n');
const linesOf = ({ issues }: PropsError) => issues.map(({ location }) => lines[location!.line - 1]);

test("a fault is at the user's line, which the message shows", () => {
  const cluster = rayCluster();
  const error = refusal(() => new WorkerGroup(cluster, 'early', { cpu: -1 }));
  expect(linesOf(error)).toEqual([expect.stringContaining("'early'")]);
  expect(error.message).toMatch(
    /cannot be -1\n {2}--> test\/constructs\/props\/props-error\.test\.ts:\d+:\d+\n {2}help/,
  );
  expect(Object.keys(error)).not.toContain('issues');
});

test('one that is found at synth is told once, at the line of its construct, whatever else renders that', () => {
  const app = new App();
  const props = { rayVersion: '2.40.0', entrypoint: 'true', resourceQuota: true, networkPolicy: true };
  const job = new RayJobChart(app, 'job', props);
  new WorkerGroup(job, 'late', { rayLabels: { a: 'b' } });
  expect(linesOf(refusal(() => checkApp(app)))).toEqual([expect.stringContaining("'late'")]);
});

test('a misspelt suppression is at the line of its call', () => {
  const app = new App();
  const cluster = rayCluster(app);
  suppress(cluster, { rule: 'oversized-pods', reason: 'a test' });
  expect(linesOf(refusal(() => checkApp(app)))).toEqual([expect.stringContaining("'oversized-pods'")]);
});

test('a pool of another App is refused, since the check would not see it', () => {
  const { cpu } = platform();
  expect(() => rayCluster(new App(), { head: { pool: cpu } })).toThrow('`platform/cpu`, which belongs to another App');
});
