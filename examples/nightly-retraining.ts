import { App } from 'cdk8s';
import { configureApp, GpuWorkerGroup, RayCronJobChart } from 'rayfit';

const app = new App();
// The operator must have this gate on too.
configureApp(app, { featureGates: { RayCronJob: true } });

const nightly = new RayCronJobChart(app, 'retrain', {
  namespace: 'ml',
  rayVersion: '2.56.0',
  schedule: '0 2 * * *',
  timeZone: 'Europe/Paris',
  entrypoint: 'python retrain.py && python publish.py',
  runtimeEnv: { workingDir: 's3://models/code.zip' },
  // Runs can overlap, so each must end before the next.
  activeDeadlineSeconds: 6 * 3600,
  createServiceAccount: true,
});
new GpuWorkerGroup(nightly, 'gpu', { accelerator: 'L4', cpu: 6, memory: '24Gi', replicas: 2 });

app.synth();
