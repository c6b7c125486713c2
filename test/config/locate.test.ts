import { render } from '../support/config';

const POOLS = `
pools:
  - name: cpu
    labels: { pool: cpu }
    allocatable: { cpu: 8, memory: 32Gi }
    maxNodes: 2`;
const group = (lines: string) =>
  `name: a\nworkerGroups:\n  - name: fine\n  - name: w\n    pool: cpu\n    ${lines}${POOLS}`;

test.each([
  ['a size', group('memory: 4Gi\n    cpu: 64 # here')],
  ['GPUs', group('gpus: 1 # here')],
  ['a count', group('cpu: 6\n    replicas: 9 # here')],
  ['a selector', group('nodeSelector: { disk: ssd } # here')],
  [
    'a patch of a pod',
    group('podTemplate:\n      spec:\n        containers:\n          - name: ray-worker\n            tyy: true # here'),
  ],
  ["a group's name", 'name: a\nworkerGroups:\n  - cpu: 1\n    name: Not_Valid! # here'],
  ["the head's size", `name: a\nhead:\n  cpu: 1\n  memory: 900Gi # here${POOLS}`],
  ['a patch of the cluster', 'name: a\nspec:\n  suspend: false\n  suspnd: true # here'],
  [
    "a workload's name",
    'workloads:\n  - name: a\n  - rayVersion: 2.56.0\n    name: a-name-that-is-far-too-long-for-the-operator-to-work-with # here',
  ],
  ['an object beside the cluster', `name: a\nmlflow:\n  pool: cpu\n  cpu: 64 # here${POOLS}`],
  [
    'a schedule',
    'name: a\nkind: RayCronJob\nentrypoint: ls\nschedule: 61 * * * * # here\noptions: { featureGates: { RayCronJob: true } }',
  ],
  ["a job's group", `kind: RayJob\nentrypoint: ls\n${group('cpu: 64 # here')}`],
  ['a demand', 'name: a\ndemands:\n  tasks:\n    - name: fine\n    - { name: big, gpus: 1 } # here'],
  ['a label', 'name: a\nlabels:\n  fine: x\n  team: not valid # here'],
  [
    'a pool',
    'name: a\npools:\n  - name: p\n    labels:\n      not valid: x # here\n    allocatable: { cpu: 8, memory: 32Gi }',
  ],
])('a finding on %s is at its line', (_, text) => {
  const line = text.split('\n').findIndex((each) => each.endsWith('# here')) + 1;
  const found = render(text).report.diagnostics.map(({ location, path }) => ({ ...location, path }));
  expect(found).toEqual([{ file: 'rayfit.yaml', line, column: expect.any(Number), path: expect.any(String) }]);
});

test('a finding on an override names the flag', () => {
  const [finding] = render(group('cpu: 1'), 'workerGroups.w.cpu=64').report.diagnostics;
  expect(finding!.location!.file).toBe('--set workerGroups.w.cpu');
});
