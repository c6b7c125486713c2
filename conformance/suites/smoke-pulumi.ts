import { ConfigMap } from '@pulumi/kubernetes/core/v1';
import { reference } from '../rig/cluster/objects';
import { createStack } from '../rig/pulumi';
import type { Suite } from '../rig/suite';

/** Proves the rig, not rayfit: Pulumi takes a ConfigMap through its life. */
export const run: Suite = async (context) => {
  const plane = await context.controlPlane();
  const tally = context.tally('the life of a ConfigMap');
  const data = { greeting: 'hello' };
  const stack = await createStack(plane, async () => {
    new ConfigMap('settings', { metadata: { name: 'settings' }, data });
  });
  const stored = async (): Promise<object | undefined> =>
    (await plane.api.get<{ data: object }>(reference('v1', 'ConfigMap', 'settings')))?.data;

  tally.compare('preview: the stack and the ConfigMap', { create: 2 }, (await stack.preview()).changeSummary);
  tally.compare('after preview', undefined, await stored());
  await stack.up();
  tally.compare('after up', data, await stored());
  await stack.destroy();
  tally.compare('after destroy', undefined, await stored());
};
