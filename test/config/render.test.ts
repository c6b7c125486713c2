import { App } from 'cdk8s';
import { RayClusterChart, TaintedNodePool, WorkerGroup } from '../../src';
import { FILE_SHAPE, shapeOf, WORKLOADS } from '../../src/config/format';
import { renderApp } from '../../src/constructs/synth/render-app';
import { faultsOf, render } from '../support/config';
import { validateAgainstCrd } from '../support/crd-validator';
import { runConfigExample } from '../support/examples';

const POOLS = `pools:
  - name: cpu
    labels: { pool: cpu }
    allocatable: { cpu: 8, memory: 32Gi }
`;

describe('rendering', () => {
  test('a name alone gives a cluster with one worker, for the versions that the format fixes', () => {
    const { objects, options, report } = render('name: demo');
    expect(objects).toMatchObject([
      {
        kind: 'RayCluster',
        metadata: { name: 'demo' },
        spec: { rayVersion: '2.56.0', workerGroupSpecs: [{ replicas: 1 }] },
      },
    ]);
    expect(options.kuberayVersion).toBe('1.7');
    expect(report.diagnostics).toEqual([]);
    expect(validateAgainstCrd(objects[0])).toEqual([]);
  });

  test('gives what the constructs give', () => {
    const app = new App();
    const taints = [{ key: 'team', effect: 'NoSchedule' as const }];
    const pool = new TaintedNodePool(app, 'p', { labels: { a: 'b' }, taints, allocatable: { cpu: 8, memory: '32Gi' } });
    new WorkerGroup(new RayClusterChart(app, 'demo', { rayVersion: '2.52.0', head: { pool } }), 'w', {
      pool,
      cpu: 0.5,
    });
    const { objects } = render(`
name: demo
rayVersion: 2.52.0
head: { pool: p }
workerGroups: [{ name: w, pool: p, cpu: 0.5 }]
pools: [{ name: p, labels: { a: b }, taints: [{ key: team, effect: NoSchedule }], allocatable: { cpu: 8, memory: 32Gi } }]`);
    expect(objects).toEqual(renderApp(app).objects);
  });

  test.each([
    ['RayJob', 'entrypoint: [python, a b.py]\nruntimeEnv: { pip: [torch] }'],
    ['RayCronJob', "entrypoint: ls\nschedule: '@daily'\noptions: { featureGates: { RayCronJob: true } }"],
    ['RayService', "applications: [{ name: app, importPath: 'main:app' }]"],
  ])('renders a %s with its groups', (kind, props) => {
    const { objects, report } = render(
      `name: a\nkind: ${kind}\n${props}\nworkerGroups: [{ name: w, pool: cpu }]\n${POOLS}`,
    );
    const object = objects.find((each) => each.kind === kind);
    expect(JSON.stringify(object)).toMatch(/"groupName":"w".*"nodeSelector":\{"pool":"cpu"\}/);
    expect(validateAgainstCrd(object)).toEqual([]);
    expect(report).toMatchObject({ diagnostics: [], workloads: [{ verdict: 'fits' }] });
  });

  test('a job follows a cluster of the file, wherever that is listed', () => {
    const job = '{ name: j, kind: RayJob, cluster: c, entrypoint: ls }';
    const { objects } = render(`workloads: [${job}, { name: c, rayVersion: 2.46.0 }]`);
    const { spec } = objects.find(({ kind }) => kind === 'RayJob');
    expect(spec.submitterPodTemplate.spec.containers).toMatchObject([{ image: 'rayproject/ray:2.46.0' }]);
    expect(JSON.stringify(spec)).not.toContain('RAY_AUTH');
  });

  test('a workload is the same at the top as in the list', () => {
    expect(render('namespace: ml\nworkloads: [{ name: a }]').objects).toEqual(render('name: a\nnamespace: ml').objects);
  });

  test("the file's namespace goes to queues and workloads, and not to cluster-wide objects", () => {
    const { objects, report } = render(
      `name: a\nnamespace: ml\nqueue: q\nqueues: [{ name: q, pools: [cpu] }]\n${POOLS}`,
    );
    expect(Object.fromEntries(objects.map(({ kind, metadata }) => [kind, metadata.namespace]))).toEqual({
      LocalQueue: 'ml',
      RayCluster: 'ml',
    });
    expect(report.workloads).toMatchObject([{ verdict: 'fits' }]);
  });

  test('a file may hold only pools and queues', () => {
    const kinds = render(`queues: [{ name: q, pools: [cpu] }]\n${POOLS}`).objects.map(({ kind }) => kind);
    expect(kinds.sort()).toEqual(['ClusterQueue', 'LocalQueue', 'ResourceFlavor']);
  });

  test('an external queue only labels the workload', () => {
    const { objects } = render('name: a\nqueue: shared\nqueues: [{ name: shared, external: true }]');
    expect(objects).toMatchObject([{ metadata: { labels: { 'kueue.x-k8s.io/queue-name': 'shared' } } }]);
  });

  test('one name may be used in two namespaces, and `constructor` is only a name', () => {
    const text = 'workloads: [{ name: a, namespace: one }, { name: a, namespace: two }, { name: constructor }]';
    expect(render(text).objects).toHaveLength(3);
  });

  test('an empty prop is left out, and null in a patch removes a field', () => {
    const { spec } = render('name: a\nhead:\nworkerGroups:\nspec: { authOptions: null }').objects[0];
    expect(spec.workerGroupSpecs).toHaveLength(1);
    expect(spec).not.toHaveProperty('authOptions');
  });

  test('options choose the target, and an unquoted `off` turns a rule off', () => {
    const { objects, options } = render('name: a\noptions:\n  kuberayVersion: 1.4\n  rules: { unknown-field: off }');
    expect(objects[0].spec).not.toHaveProperty('authOptions');
    expect(options.rules).toEqual({ 'unknown-field': 'off' });
  });

  test('a suppression holds on its entry, or on the whole file', () => {
    const idle = 'spec: { autoscalerOptions: { idleTimeoutSeconds: 5 } }';
    const accept = 'suppressions: [{ rule: ignored-autoscaler-options, reason: an overlay turns it on }]';
    const text = `workloads: [{ name: a, ${idle}, ${accept} }, { name: b, ${idle} }]`;
    expect(render(text).report.diagnostics).toMatchObject([{ object: { name: 'b' } }]);
    expect(render(`${text}\n${accept}`).report.diagnostics).toEqual([]);
    expect(render(`name: a\n${idle}\n${accept}`).report.suppressed).toHaveLength(1);
  });

  test("no workload's prop has the name of a key of the file", () => {
    const props = [...WORKLOADS.values()].flatMap(({ schema }) => Object.keys(shapeOf(schema)));
    expect(new Set(props.filter((prop) => prop in FILE_SHAPE))).toEqual(new Set(['namespace', 'suppressions']));
  });
});

describe('faults', () => {
  test.each([
    ['', /^1: `name` is required/],
    ['- name: a', /^1: the file is not a mapping/],
    ['name: a\nversion: 2\nnovelty: 1', /^2: `version` is 2, .*upgrade rayfit/],
    ['name: a\nversion: 2.56.0', /^2: .*`rayVersion`/],
    ['apiVersion: ray.io/v1\nkind: RayCluster', /^1: .*rayfit check/],
    ['name: a\nkind: Raycluster', /^2: .*did you mean `RayCluster`/],
    ['name: a\nworker_groups: []', /^2: .*did you mean `workerGroups`/],
    ['name: a\nhead:\n  gpu: 1', /^3: `head.gpu` .*did you mean `gpus`/],
    ['name: a\nworkerGroups:\n  gpu: {}', /^2: .*give a list/],
    ['workloads: [{ name: a }]\nrayVersion: 2.56.0', /^2: `rayVersion` .*move it into/],
    [`name: a\nhead: { pool: cpuu }\n${POOLS}`, /^2: `head.pool` is `cpuu`.*did you mean `cpu`/],
    [`name: a\nhead: { pool: { cpu: 1 } }`, /^2: `head.pool` must be a name/],
    ['name: a\nqueue: shared', /^2: .*`external: true`/],
    ['name: a\nqueues: [{ name: q, external: true, cohort: c }]', /^2: `queues\[0\].cohort`/],
    ['name: a\nrayVersion: 2.50', /^2: .*'2\.50\.0'/],
    ['name: a\nworkerGroups: [{ gpus: "1" }]', /^2: .*without quotes/],
    ['name: a\npythonVersion: 3.10', /^2: .*'3\.10'/],
    [
      'name: a\nenv:\n  PIN: 0123',
      /^3: `env.PIN` must be text, but YAML reads it as a number; put it in quotes[^\d]*$/,
    ],
    ['name: a\nenv:\n  ON: x', /^3: .*'ON'/],
    ['name: a\nlabels: { country: no }', /^2: .*reads it as a boolean/],
    ['name: a\nhead: { rayStartParams: { a: 1.10, b: 2, c: true } }', /^2: `head.rayStartParams.a` must be text/],
    ['name: a\n__proto__: { kind: x }', /^2: `__proto__` is not a key/],
    ['name: a\nspec: { constructor: 1 }', /^2: `spec.constructor` is not a key/],
    ['workloads:\n- name: a\n- name: a', /^3: .*as is that of `workloads\[0\]`/],
    ['name: a\nworkerGroups:\n- replicas:\n    max: 1\n    min: 3', /^5: .*above `max`/],
    ['name: a\nrayVersion: 2.40.0\ntokenAuth: true', /^3: `tokenAuth` needs Ray 2.52/],
    ['name: a\nsuppressions:\n- { rule: unknown-feild, reason: x }', /^3: .*did you mean `unknown-field`/],
    ['name: a\noptions:\n  kuberayVersion: 1.2', /^3: .*not a supported target/],
    ['name: a\noptions:\n  customRules: [./x.js]', /^3: .*not a known prop/],
  ])('%j', (text, expected) => {
    expect(faultsOf(text)).toEqual([expect.stringMatching(expected)]);
  });

  test('all are told at once, and none twice through a reference', () => {
    const text = `name: a
image: 5
head: { pool: broken, memry: 1Gi }
workerGroups:
  - cpu: lots
queues: [{ name: q, pools: [broken, { pool: broken }] }]
pools: [{ name: broken, lables: {} }]`;
    expect(faultsOf(text).map((fault) => /^\d+: `[^`]+`/.exec(fault)![0])).toEqual([
      '2: `image`',
      '3: `head.memry`',
      '5: `workerGroups[0].cpu`',
      '7: `pools[0].lables`',
    ]);
  });
});

test('the notebook example has Jupyter behind a Secret, and workers that scale from zero', () => {
  const { spec } = runConfigExample('notebook').objects[0];
  const { containers, initContainers = [] } = spec.headGroupSpec.template.spec;
  const jupyter = [...containers, ...initContainers].find(({ name }) => name.includes('jupyter'));
  expect(jupyter.env).toContainEqual(
    expect.objectContaining({ valueFrom: { secretKeyRef: { name: 'notebook-jupyter', key: 'token' } } }),
  );
  expect(spec).toMatchObject({
    enableInTreeAutoscaling: true,
    workerGroupSpecs: [{ minReplicas: 0 }, { minReplicas: 0 }],
  });
});

test('the training example fits', () => {
  expect(runConfigExample('training').report.workloads).toMatchObject([{ verdict: 'fits' }]);
});

test('a prop of another kind is told which kinds have it', () => {
  expect(faultsOf('name: a\nentrypoint: ls')).toEqual([
    '2: `entrypoint` is not a prop of a RayCluster; set `kind` to `RayJob` or `RayCronJob`, or leave it out',
  ]);
  expect(faultsOf('workloads:\n  - { name: a, kind: RayJob, entrypoint: ls, schedule: "@daily" }')).toEqual([
    '2: `workloads[0].schedule` is not a prop of a RayJob; set `kind` to `RayCronJob`, or leave it out',
  ]);
});
