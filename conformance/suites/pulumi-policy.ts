import { ConfigMap, Pod } from '@pulumi/kubernetes/core/v1';
import { App } from 'cdk8s';
import { RayClusterChart } from '../../src';
import { fromOutput, Manifests } from '../../src/pulumi';
import { createStack } from '../rig/pulumi';
import type { Suite } from '../rig/suite';
import { outcomeOf } from './pulumi/outcome';
import { examplePolicyPack } from './pulumi/project';

const VIOLATION = 'error[oversized-pod]';

/** Previews a stack with values that are really unknown, and a Pod that is not ours, under the example's policy pack. */
export const run: Suite = async (context) => {
  const tally = context.tally('previews under the policy pack');
  let cpu = '1';
  const stack = await createStack(await context.controlPlane(), async () => {
    const unknown = new ConfigMap('settings').id;
    const app = new App();
    new RayClusterChart(app, 'image', { rayVersion: '2.56.0', image: `${fromOutput(unknown)}:v1` });
    new RayClusterChart(app, 'namespace', { rayVersion: '2.56.0', namespace: fromOutput(unknown) });
    new Manifests('ray', { app });
    const containers = [{ name: 'web', image: unknown, resources: { requests: { cpu } } }];
    new Pod('web', { spec: { containers } });
  });
  const policyPacks = [examplePolicyPack()];

  tally.compare('every resource is listed', { create: 6 }, (await stack.preview({ policyPacks })).changeSummary);
  cpu = '100';
  tally.compare('a Pod that no node holds', VIOLATION, await outcomeOf(stack.preview({ policyPacks }), VIOLATION));
};
