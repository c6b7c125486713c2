import { App } from 'cdk8s';
import { checkApp, type RayClusterChartProps } from '../../../src';
import { rayCluster, refusal, rulesBrokenBy } from '../../support/constructs';

const volumes = (name: string, mountPath: string) => [{ volume: { name, emptyDir: {} }, mountPath }];
const checkpoints = { size: '1Gi' };

function appWith(props: Partial<RayClusterChartProps>) {
  const app = new App();
  rayCluster(app, props);
  return app;
}

test.each([
  [{ checkpoints, env: { CHECKPOINT_DIR: '/mine' } }, 'the variable `CHECKPOINT_DIR`'],
  [{ checkpoints, volumes: volumes('checkpoints', '/mine') }, 'a volume named `checkpoints`'],
  [{ head: { sharedMemory: '1Gi', volumes: volumes('mine', '/dev/shm') } }, 'a mount at `/dev/shm`'],
])('%j would lose what the user gave, and is refused', (props, lost) => {
  expect(refusal(() => checkApp(appWith(props))).issues).toMatchObject([{ message: expect.stringContaining(lost) }]);
});

test("a pod may replace its chart's variable, and agree with a derived one", () => {
  const env = { CHECKPOINT_DIR: '/mnt/checkpoints', LEVEL: 'info' };
  expect(rulesBrokenBy(appWith({ checkpoints, env, head: { env: { LEVEL: 'debug' } } }))).toEqual([]);
});
