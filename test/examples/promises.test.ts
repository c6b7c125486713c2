// What each example is there to show. A snapshot can be rewritten without a look, and these cannot.
import { CONFIG_EXAMPLES, runConfigExample, runExample } from '../support/examples';

function specsOf(example: string, kind: string): any[] {
  const { objects } = (CONFIG_EXAMPLES.includes(example) ? runConfigExample : runExample)(example);
  return objects.filter((object) => object.kind === kind).map(({ spec }) => spec);
}

const containerOf = (group: any) => group.template.spec.containers[0];

test('the mixed cluster scales its GPUs from zero, and drops them sooner', () => {
  expect(specsOf('autoscaling', 'RayCluster')).toMatchObject([
    {
      enableInTreeAutoscaling: true,
      autoscalerOptions: { idleTimeoutSeconds: 300 },
      workerGroupSpecs: [
        { minReplicas: 1, maxReplicas: 20 },
        { minReplicas: 0, idleTimeoutSeconds: 60, resources: { 'accelerator_type:L4': '1' } },
      ],
    },
  ]);
});

test('the training job is admitted, and its submitter follows the head', () => {
  expect(runExample('queued-training').report.workloads).toMatchObject([{ verdict: 'fits' }]);
  expect(specsOf('queued-training', 'RayJob')).toMatchObject([
    { shutdownAfterJobFinishes: true, submitterPodTemplate: { spec: { nodeSelector: { pool: 'cpu' } } } },
  ]);
});

test('both steps of the nightly run happen on its cluster', () => {
  expect(specsOf('nightly-retraining', 'RayCronJob')).toMatchObject([
    { schedule: '0 2 * * *', jobTemplate: { entrypoint: 'bash -c "python retrain.py && python publish.py"' } },
  ]);
});

test('the service outlives a worker, its head and an upgrade', () => {
  const [{ serveConfigV2, rayClusterConfig }] = specsOf('highly-available-serve', 'RayService');
  expect(serveConfigV2).toMatch(/min_replicas: 2[^]*max_replicas_per_node: 1/);
  expect(rayClusterConfig).toMatchObject({
    gcsFaultToleranceOptions: { redisAddress: 'ranker-redis:6379' },
    authOptions: { secretName: 'ranker-token' },
    headGroupSpec: { template: { spec: { serviceAccountName: 'ranker-ray' } } },
  });
});

test('each cluster of the sweep has its three GPU groups, which log to the one server', () => {
  const clusters = specsOf('sweep-fleet', 'RayCluster');
  expect(clusters).toHaveLength(3);
  for (const { workerGroupSpecs: groups } of clusters) {
    const shapes = groups.map((group: any) => {
      const gpus = containerOf(group).resources.limits['nvidia.com/gpu'];
      return `${group.replicas} x ${gpus} ${group.labels['ray.io/accelerator-type']}`;
    });
    expect(shapes).toEqual(['1 x 1 L4', '2 x 2 T4', '2 x 4 T4']);
    const address = { name: 'MLFLOW_TRACKING_URI', value: 'http://mlflow.sweep.svc:5000' };
    for (const group of groups) expect(containerOf(group).env).toContainEqual(address);
  }
});

test('the notebook has Jupyter behind its Secret, and no worker while it is idle', () => {
  const [{ headGroupSpec, workerGroupSpecs }] = specsOf('notebook', 'RayCluster');
  const [jupyter] = headGroupSpec.template.spec.initContainers;
  expect(jupyter.env.at(-1).valueFrom).toEqual({ secretKeyRef: { name: 'notebook-jupyter', key: 'token' } });
  expect(workerGroupSpecs).toMatchObject([{ minReplicas: 0 }, { minReplicas: 0 }]);
});

test.each(['cohort', 'demands', 'job-set', 'kubeflow', 'leader-worker-set', 'queued-pods', 'topology'])(
  'every pod of %s is followed to a node',
  (example) => {
    const { workloads } = runExample(example).report;
    expect(new Set(workloads.map(({ verdict }) => verdict))).toEqual(new Set(['fits']));
  },
);
