import fc from 'fast-check';
import type { CheckOptions } from '../../../../src/scheduling';
import { inspect } from '../../../../src/scheduling/kubernetes/schema/inspect';
import { formatPath } from '../../../../src/scheduling/model/field';
import { placeholder } from '../../../../src/scheduling/model/unresolved';
import { resolveTarget } from '../../../../src/scheduling/options';
import {
  kueueObject,
  node,
  object,
  podTemplate,
  pool,
  rayCluster,
  rayCronJob,
  rayJob,
  rayService,
} from '../../../../src/scheduling/rules/examples';
import { karpenterPool } from '../../../../src/scheduling/rules/schema/examples';
import { checked, errorRules, findingsOf } from '../../../support/findings';

const read = (source: unknown, options: CheckOptions = {}) => inspect(source, resolveTarget(options));
const bodyOf = (source: unknown): any => read(source).manifest.body;
const faults = (source: unknown, options?: CheckOptions) =>
  read(source, options).faults.map(
    ({ rule, at, message, help }) => `${rule} ${formatPath(at.path)}: ${message}; ${help}`,
  );
const only = (...parts: string[]) => [
  expect.stringMatching(parts.map((part) => part.replace(/[.[\]?]/g, '\\$&')).join('.*')),
];
const worker = (workers: object) => rayCluster({ workers });
const named = (metadata: object) => rayCluster({ metadata: { ...metadata } });

describe('the body', () => {
  test('gets its defaults before required fields are looked for, and loses its nulls', () => {
    const source = worker({ group: { maxReplicas: null, suspend: null, typo: null, rayStartParams: { a: null } } });
    const { template, ...group } = bodyOf(source).spec.workerGroupSpecs[0];

    expect(faults(source)).toEqual([]);
    expect(group).toEqual({
      ...{ groupName: 'workers', replicas: 1, minReplicas: 0, maxReplicas: 2147483647 },
      ...{ numOfHosts: 1, priority: 0, rayStartParams: {} },
    });
  });

  test('gets the defaults within a default', () => {
    expect(bodyOf(karpenterPool()).spec.disruption).toMatchObject({
      consolidateAfter: '0s',
      budgets: [{ nodes: '10%' }],
    });
  });

  test('shares what did not change, and leaves the input as it was', () => {
    const source: any = worker({ group: { typo: 1, suspend: null } });
    const before = structuredClone(source);

    expect(bodyOf(source).spec.headGroupSpec).toBe(source.spec.headGroupSpec);
    expect(source).toEqual(before);
  });

  test('is readable after an unknown field or a bound, and not after a wrong type or a missing field', () => {
    const groups = [{ typo: 1 }, { replicas: 2 ** 31 }, { replicas: '1' }, { groupName: null }];
    expect(groups.map((group) => read(worker({ group })).readable)).toEqual([true, true, false, false]);
  });

  test("keeps an AdmissionCheck's status only if it can be read", () => {
    const check = (status: unknown) => ({ ...kueueObject('AdmissionCheck', 'a', { controllerName: 'c' }), status });
    const active = { conditions: [{ type: 'Active', status: 'True' }] };

    expect(bodyOf(check(active)).status).toEqual(active);
    expect(bodyOf(check({ conditions: 3 })).status).toBeUndefined();
    expect(faults(check({ conditions: 3 }))).toEqual([]);
  });
});

describe('an unknown field gives one fault, with its likely meaning', () => {
  test.each([
    [worker({ group: { replica: 1 } }), 'did you mean `replicas`?'],
    [worker({ group: { groupName: undefined, groupname: 'a' } }), 'did you mean `groupName`?'],
    [worker({ group: { groupName: undefined, name: 'a' } }), 'did you mean `groupName`?'],
    [worker({ group: { tolerations: [] } }), 'move it down into `template.spec`'],
    [worker({ group: { template: undefined, containers: [] } }), 'move it down into `template.spec`'],
    [worker({ container: { limits: {} } }), 'move it down into `resources`'],
    [worker({ container: { nodeSelector: {} } }), 'move it up into `spec`'],
    [worker({ group: { groupName: undefined, template: { groupName: 'a' } } }), 'up into `workerGroupSpecs[0]`'],
    [rayService({ spec: { rayClusterConfig: undefined, rayClusterSpec: {} } }), 'did you mean `rayClusterConfig`?'],
    [kueueObject('ClusterQueue', 'q', { cohort: 'all' }), 'did you mean `cohortName`?'],
    [kueueObject('AdmissionCheck', 'a', { controllerName: 'c', retryDelayMinutes: 1 }), 'use `kueue.x-k8s.io/v1beta1`'],
    [named({ name: undefined, nmae: 'a' }), 'did you mean `name`?'],
    [pool('a', { maxNode: 1 }), 'did you mean `maxNodes`?'],
    [rayCronJob({ spec: { concurrencyPolicy: 'Forbid' } }), 'remove it; the fields here are `jobTemplate`'],
  ])('%#', (source, help) => {
    expect(faults(source)).toEqual(only('unknown-field', help));
  });

  test('and no CEL rule reports the field as absent', () => {
    const flavor = kueueObject('ResourceFlavor', 'f', { topologyName: 't', nodeLabel: { a: 'b' } });
    expect(errorRules([flavor])).toEqual(['unknown-field']);
  });
});

describe('values', () => {
  test.each([
    [worker({ group: { replicas: '2' } }), 'wrong-type', 'remove the quotes'],
    [worker({ group: { replicas: 1.5 } }), 'wrong-type', 'not a fraction'],
    [worker({ group: { replicas: 2 ** 31 } }), 'invalid-value', 'the most is 2147483647'],
    [worker({ container: { args: ['a', null] } }), 'wrong-type', '`args[1]` must be a string, not empty'],
    [worker({ container: { ports: { containerPort: 1 } } }), 'wrong-type', 'must be a list'],
    [rayJob({ spec: { runtimeEnvYAML: { pip: [] } } }), 'wrong-type', 'put `|` after the key'],
    [rayJob({ spec: { entrypointNumCpus: NaN } }), 'wrong-type', 'NaN'],
    [rayJob({ spec: { preRunningDeadlineSeconds: 0 } }), 'invalid-value', 'the least is 1'],
    [rayCluster({ spec: { authOptions: { mode: 'Token' } } }), 'invalid-value', 'did you mean `token`?'],
    [kueueObject('LocalQueue', 'q', { clusterQueue: 'Main' }), 'invalid-value', 'use lower-case letters'],
    [kueueObject('Topology', 't', { levels: [] }), 'invalid-value', 'has 0 entries, and the least is 1'],
    [worker({ limits: { memory: '8 GB' } }), 'invalid-quantity', 'did you mean `8Gi`?'],
    [worker({ limits: { cpu: 0.5 } }), 'unquoted-fraction', '"0.5"'],
    [worker({ limits: { cpu: '1e1.5' } }), 'invalid-quantity', 'not a quantity'],
    [
      worker({ container: { ports: [{ containerPort: 80 }, { containerPort: 80, protocol: 'TCP' }] } }),
      'duplicate-entry',
      '`ports[1]` repeats the containerPort and protocol `80/TCP` of item 0',
    ],
  ])('%#', (source, rule, text) => {
    expect(faults(source)).toEqual(only(rule, text));
  });

  test("a pattern with Go's (?i) ignores case", () => {
    const check = (kind: string) =>
      kueueObject('AdmissionCheck', 'a', { controllerName: 'c', parameters: { apiGroup: 'g', kind, name: 'n' } });

    expect(faults(check('ProvisioningRequestConfig'))).toEqual([]);
    expect(faults(check('not a kind'))).toEqual(only('invalid-value'));
  });

  test('a value of the wrong type is not shown', () => {
    const source = worker({ container: { env: [{ name: 'PIN', value: 918273 }] } });
    expect(faults(source)).toEqual([expect.not.stringContaining('918273')]);
  });

  test('an unresolved string is never a fault, and is read only where any string may be', () => {
    const later = `A_${placeholder(1)}`;
    const strings = rayCluster({
      metadata: { name: later, namespace: later, labels: { [`${later}!`]: `${later}!` } },
      spec: { authOptions: { mode: 'token', secretName: later } },
      head: { limits: { cpu: later } },
    });

    expect(read(strings)).toMatchObject({ faults: [], readable: true });
    const choice = rayCluster({ spec: { authOptions: { mode: later } } });
    expect(read(choice)).toMatchObject({ faults: [], readable: false });
    expect(read(worker({ group: { replicas: later } }))).toMatchObject({ faults: [], readable: false });
  });
});

describe('metadata', () => {
  test.each([
    [{ name: undefined }, 'missing-field metadata.name'],
    [{ name: '' }, 'missing-field metadata.name'],
    [{ name: 7 }, 'wrong-type metadata.name'],
    [{ name: 'a'.repeat(254) }, 'invalid-object-name metadata.name'],
    [{ name: undefined, generateName: 'Demo-' }, 'invalid-object-name metadata.generateName'],
    [{ namespace: 'a.b' }, 'invalid-object-name metadata.namespace'],
    [{ labels: ['a'] }, 'wrong-type metadata.labels'],
    [{ labels: { a: true } }, 'wrong-type metadata.labels.a'],
    [{ labels: { a: 'x'.repeat(64) } }, 'invalid-metadata metadata.labels.a'],
    [{ labels: { 'Example.com/a': 'b' } }, 'invalid-metadata'],
    [{ labels: { '': 'b' } }, 'invalid-metadata'],
    [{ annotations: { 'a b': 'c' } }, 'invalid-metadata'],
    [{ annotations: { a: 'é'.repeat(128 * 1024) } }, 'take 262145 bytes'],
  ])('refuses %#', (metadata, fault) => {
    expect(faults(named(metadata))).toEqual(only(fault));
  });

  test.each([
    named({ name: undefined, generateName: 'demo-' }),
    named({ namespace: '', labels: { a: '' }, annotations: { 'Example.com/a': 'free text' } }),
    { ...named({ uid: 'u', creationTimestamp: null, managedFields: [{ fieldsV1: {} }] }), status: { state: 1 } },
    object('v1', 'Namespace', 'ml', { metadata: { namespace: 'Not Read' } }),
  ])('takes %#', (source) => {
    expect(faults(source)).toEqual([]);
  });

  test('an object is the same across API versions, and across namespaces if it has none', () => {
    const flavor = kueueObject('ResourceFlavor', 'f');
    const older = { ...flavor, apiVersion: 'kueue.x-k8s.io/v1beta1', metadata: { name: 'f', namespace: 'ml' } };
    const generated = named({ name: undefined, generateName: 'demo-' });
    const repeats = (...objects: object[]) => findingsOf('duplicate-object', objects).length;

    expect(repeats(flavor, older)).toBe(1);
    expect(repeats(rayCluster(), named({ namespace: 'default' }))).toBe(1);
    expect(repeats(rayCluster(), named({ namespace: 'ml' }), rayJob(), generated, generated)).toBe(0);
  });
});

describe('kind and apiVersion', () => {
  test.each([
    ['ray.io/v1', 'RayClustr', 'did you mean `RayCluster`?'],
    ['ray.io/v1', 'WorkerGroup', 'unknown-kind'],
    ['v1', 'Configmap', 'did you mean `ConfigMap`?'],
    ['kubeflow.org/v1', 'PytorchJob', 'did you mean `PyTorchJob`?'],
    ['ray.io/v2', 'RayCluster', 'use `ray.io/v1`'],
    ['V1', 'Secret', 'use `v1`'],
    ['core/v1', 'ConfigMap', 'use `v1`'],
    ['apps/v1beta2', 'ReplicaSet', 'use `apps/v1`'],
    ['ray.io/v1alpha1', 'RayCronJob', 'use `ray.io/v1`'],
    ['ray.io', 'RayJob', 'use `ray.io/v1`'],
    ['rayio/v1', 'RayJob', 'use `ray.io/v1`'],
    ['kueue.k8s.io/v1beta2', 'LocalQueue', 'use `kueue.x-k8s.io/v1beta2`'],
    ['v1', 'Deployment', 'use `apps/v1`'],
    ['batch/v1beta1', 'CronJob', 'use `batch/v1`'],
    ['extensions/v1beta1', 'Ingress', 'use `networking.k8s.io/v1`'],
    ['', 'RayCluster', 'missing-field apiVersion'],
    ['ray.io/v1', '', 'missing-field kind'],
    ['', '', 'not a Kubernetes object'],
  ])('refuses %p %p', (apiVersion, kind, fault) => {
    expect(faults(object(apiVersion, kind, 'a'))).toEqual(only(fault));
  });

  test.each([
    ['kueue.x-k8s.io/v1beta2', 'Workload'],
    ['apps/v1', 'ReplicaSet'],
    ['v1', 'Endpoints'],
    ['kubeflow.org/v1', 'Notebook'],
    ['kubeflow.org/v2beta1', 'MPIJob'],
    ['batch.volcano.sh/v1alpha1', 'Job'],
    ['serving.knative.dev/v1', 'Service'],
    ['scheduling.x-k8s.io/v1alpha1', 'PodGroup'],
    ['projectcalico.org/v3', 'NetworkPolicy'],
    ['kustomize.config.k8s.io/v1beta1', 'Kustomization'],
  ])('skips and counts %s %s', (apiVersion, kind) => {
    const report = checked([{ apiVersion, kind, anything: 1 }]);
    expect(report).toMatchObject({ diagnostics: [], objects: { skipped: { [kind]: 1 } } });
  });

  test('only warns of a Ray kind in a group that could be another project', () => {
    const { diagnostics } = checked([object('example.com/v1', 'RayCluster', 'a')]);
    expect(diagnostics).toMatchObject([{ rule: 'unknown-api-version', severity: 'warning' }]);
  });
});

describe('KubeRay releases', () => {
  const refusedBy = (source: object) =>
    ['1.4', '1.5.0', '1.5', '1.6', '1.7'].filter((kuberayVersion) => faults(source, { kuberayVersion }).length > 0);

  test.each([
    [rayJob(), []],
    [worker({ group: { resources: { GPU: '1' } } }), ['1.4']],
    [worker({ pod: { hostnameOverride: 'a' } }), ['1.4']],
    [rayService({ cluster: { authOptions: { mode: 'token' } } }), ['1.4', '1.5.0']],
    [rayCronJob(), ['1.4', '1.5.0', '1.5']],
    [worker({ group: { priority: 1 } }), ['1.4', '1.5.0', '1.5', '1.6']],
    [rayCluster({ spec: { gcsFaultToleranceOptions: {} } }), ['1.4', '1.5.0', '1.5', '1.6']],
    [rayJob({ spec: { deletionPolicy: 'DeleteSelf' } }), ['1.5.0', '1.5', '1.6', '1.7']],
    [worker({ pod: { workloadRef: { name: 'a', podGroup: 'b' } } }), ['1.4', '1.5.0', '1.5', '1.7']],
  ])('%#', (source, versions) => {
    expect(refusedBy(source)).toEqual(versions);
  });

  test('a newer field is one fault, though it stands in for a required one', () => {
    const source = rayCluster({ spec: { gcsFaultToleranceOptions: { backend: 'rocksdb' } } });
    expect(faults(source, { kuberayVersion: '1.6' })).toEqual(
      only('KubeRay 1.6 has no field `backend`', 'KubeRay 1.7'),
    );
  });

  test("do not limit another project's pods", () => {
    const pod = object('v1', 'Pod', 'a', podTemplate({ pod: { hostnameOverride: 'a' } }));
    expect(faults(pod, { kuberayVersion: '1.4' })).toEqual([]);
  });
});

describe('built-in kinds', () => {
  const env = [{ name: 'A' }, { name: 'A' }];
  const livenessProbe = { httpGet: { port: 80, httpHeaders: [{ name: 'Empty' }] } };
  const template = podTemplate({
    metadata: { creationTimestamp: '2026-01-01T00:00:00Z', generateName: 'a-' },
    container: { env, livenessProbe, args: [null] },
    limits: { cpu: 0.5, memory: ' 1Gi' },
  });
  const controller = { selector: { matchLabels: { a: 'b' } }, template };
  const backend = { service: { name: 'a', port: { number: 80 } } };

  test.each([
    ['v1', 'Pod', { spec: template.spec }],
    ['batch/v1', 'Job', { spec: { template } }],
    ['batch/v1', 'CronJob', { spec: { schedule: '@daily', jobTemplate: { spec: { template } } } }],
    ['apps/v1', 'Deployment', { spec: { ...controller, strategy: { rollingUpdate: { maxSurge: '25%' } } } }],
    ['apps/v1', 'StatefulSet', { spec: { ...controller, volumeClaimTemplates: [{ metadata: { name: 'a' } }] } }],
    ['apps/v1', 'DaemonSet', { spec: controller }],
    ['v1', 'LimitRange', { spec: { limits: [{ type: 'Container', default: { cpu: 0.5 } }] } }],
    ['v1', 'ResourceQuota', { spec: { hard: { pods: 3 }, scopes: ['BestEffort'] } }],
    ['v1', 'Service', { spec: { ports: [{ port: 80, targetPort: 'http' }] } }],
    ['node.k8s.io/v1', 'RuntimeClass', { handler: 'kata', overhead: { podFixed: { cpu: '250m' } } }],
    ['scheduling.k8s.io/v1', 'PriorityClass', { value: 10, description: 'high' }],
    ['resource.k8s.io/v1', 'DeviceClass', { spec: { selectors: [], extendedResourceName: 'a.com/b' } }],
    ['networking.k8s.io/v1', 'Ingress', { spec: { rules: [{ http: { paths: [{ pathType: 'Prefix', backend }] } }] } }],
    ['networking.k8s.io/v1', 'NetworkPolicy', { spec: { podSelector: {}, ingress: [{ ports: [{ port: 80 }] }] } }],
    ['trainer.kubeflow.org/v1alpha1', 'TrainJob', { spec: { runtimeRef: { name: 'a' }, initializer: {} } }],
    ['trainer.kubeflow.org/v1alpha1', 'ClusterTrainingRuntime', { spec: { mlPolicy: { numNodes: 1, torch: {} } } }],
  ])('%s %s takes what Kubernetes does, and is still checked', (apiVersion, kind, fields) => {
    expect(read(object(apiVersion, kind, 'a', fields))).toMatchObject({ faults: [], readable: true });
    expect(faults(object(apiVersion, kind, 'a', { ...fields, spec: 1 }))).toHaveLength(1);
  });

  test('a quantity is read as Go reads it', () => {
    const { limits } = bodyOf(object('v1', 'Pod', 'a', { spec: template.spec })).spec.containers[0].resources;
    expect(limits).toEqual({ cpu: 0.5, memory: '1Gi' });
  });

  test("a Node's status is checked, since it is the inventory", () => {
    expect(faults(node('a', { allocatable: { cpu: 'many' } }))).toEqual(
      only('invalid-quantity status.allocatable.cpu'),
    );
  });
});

describe('odd input', () => {
  test('`__proto__` and `constructor` are only keys', () => {
    const rayStartParams = JSON.parse('{"__proto__": "a", "constructor": "b", "gone": null}');
    const source = (headGroupSpec: object) => ({ ...rayCluster(), spec: { headGroupSpec } });
    const kept = bodyOf(source({ template: {}, rayStartParams })).spec.headGroupSpec.rayStartParams;

    expect(JSON.stringify(kept)).toBe('{"__proto__":"a","constructor":"b"}');
    expect(faults(source(JSON.parse('{"__proto__": {"template": {}}, "template": {}}')))).toEqual(only('`__proto__`'));
  });

  test('a cycle, or great depth, ends', () => {
    const cycle: any = { ...rayCluster() };
    cycle.spec = { headGroupSpec: { template: cycle } };
    const deep = Array.from({ length: 100_000 }).reduce((inner) => [inner], []);

    expect(read(cycle).readable).toBe(false);
    expect(faults({ ...rayCluster(), spec: deep, status: deep })).toEqual(only('wrong-type spec'));
  });

  test('nothing throws', () => {
    const anything = fc.anything({ withBigInt: true, withDate: true, withNullPrototype: true, withSparseArray: true });
    fc.assert(
      fc.property(anything, (value) => {
        const places = [value, { apiVersion: value, kind: value }, { ...rayCluster(), metadata: value, spec: value }];
        const metadata = { name: value, labels: value, annotations: value };
        for (const source of [...places, { ...rayCluster(), metadata }]) expect(read(source).faults).not.toEqual([]);
      }),
      { seed: 1 },
    );
  });
});
