import { App, Chart, JsonPatch, Testing } from 'cdk8s';
import { KubeClusterQueue, KubeClusterQueueV1Beta1, KubeLocalQueue, KubeRayCluster } from '../../src/imports/objects';

const chart = () => new Chart(new App(), 'chart', { namespace: 'ml' });

test('keeps plain quantities, acronyms, empty maps and unknown fields, JsonPatch included', () => {
  const pod = { hostIPC: true, containers: [{ name: 'ray', resources: { limits: { cpu: 1, memory: '1Gi' } } }] };
  const spec = { headGroupSpec: { rayStartParams: {}, template: { spec: pod } }, fromTheFuture: 1 };
  const cluster = new KubeRayCluster(chart(), 'ray', { metadata: { name: 'demo' }, spec });
  cluster.addJsonPatch(JsonPatch.add('/spec/patchedIn', '2Gi'));

  expect(cluster.toJson()).toEqual({
    apiVersion: 'ray.io/v1',
    kind: 'RayCluster',
    metadata: { name: 'demo', namespace: 'ml' },
    spec: { ...spec, patchedIn: '2Gi' },
  });
});

test("only namespaced kinds take the Chart's namespace", () => {
  const scope = chart();
  new KubeClusterQueue(scope, 'a', { spec: { cohortName: 'all' } });
  new KubeClusterQueueV1Beta1(scope, 'b', { spec: { cohort: 'all' } });
  new KubeLocalQueue(scope, 'c', { spec: { clusterQueue: 'a' } });

  expect(Testing.synth(scope).map(({ apiVersion, metadata }) => [apiVersion, metadata.namespace])).toEqual([
    ['kueue.x-k8s.io/v1beta2', undefined],
    ['kueue.x-k8s.io/v1beta1', undefined],
    ['kueue.x-k8s.io/v1beta2', 'ml'],
  ]);
});
