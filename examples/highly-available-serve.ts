import { App } from 'cdk8s';
import { RayServiceChart, WorkerGroup } from 'rayfit';

const app = new App();

const service = new RayServiceChart(app, 'ranker', {
  namespace: 'serving',
  rayVersion: '2.56.0',
  applications: [
    {
      importPath: 'ranker:app',
      runtimeEnv: { workingDir: 's3://models/ranker.zip' },
      // One replica in each pod, so that losing a pod loses only one.
      deployments: [{ name: 'Ranker', cpu: 3, replicas: { min: 2, max: 8 }, maxReplicasPerNode: 1 }],
    },
  ],
  faultTolerance: { secret: 'ranker-redis' },
  tokenAuth: { secret: 'ranker-token' },
  createServiceAccount: true,
  excludeHeadPodFromServeSvc: true,
});
new WorkerGroup(service, 'cpu', { cpu: 4, memory: '16Gi', replicas: { min: 2, max: 8 } });

app.synth();
