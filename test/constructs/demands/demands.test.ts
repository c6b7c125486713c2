import { App, Size } from 'cdk8s';
import { checkApp, WorkerGroup } from '../../../src';
import { rayCluster, refusal, rulesBrokenBy } from '../../support/constructs';

function withWorkers(demands: object) {
  const app = new App();
  new WorkerGroup(rayCluster(app, { namespace: 'ml', demands }), 'cpu', { cpu: 4, memory: '16Gi', replicas: 2 });
  return app;
}

test('demands that fit give no finding, and are not rendered', () => {
  const app = withWorkers({ tasks: [{ name: 'parse', cpu: 4, memory: Size.gibibytes(16) }] });
  expect(rulesBrokenBy(app)).toEqual([]);
  expect(app.synthYaml()).not.toContain('parse');
});

test('a task that no group can host fails the synth, naming the nearest group', () => {
  const app = withWorkers({ tasks: [{ name: 'join', memory: Size.gibibytes(17) }] });
  const [diagnostic] = checkApp(app).diagnostics;
  expect(diagnostic).toMatchObject({ rule: 'unschedulable-demand', severity: 'error', construct: 'demo' });
  expect(diagnostic!.notes.join()).toMatch(/`cpu`.*memory/);
  expect(() => app.synthYaml()).toThrow('join');
});

test('placement groups and shared objects reach the checker', () => {
  const placementGroups = [{ name: 'ring', strategy: 'STRICT_SPREAD', bundles: [{ cpu: 1, count: 3 }] }];
  expect(rulesBrokenBy(withWorkers({ placementGroups }))).toEqual(['demand-exceeds-cluster']);
  expect(rulesBrokenBy(withWorkers({ sharedObjects: [{ name: 'weights', size: '20Gi' }] }))).toEqual([
    'objects-exceed-store',
  ]);
});

test('a misspelt key is refused', () => {
  expect(refusal(() => withWorkers({ actors: [{ name: 'a', cpus: 1 }] })).message).toContain('did you mean `cpu`?');
});
