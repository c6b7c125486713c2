import { describeGroup } from '../../kuberay/cluster';
import { entryOf } from '../../model/labels';
import { devicesOf, rayNodeOf } from '../../ray/node';
import { ACCELERATOR_LIMITS, customResourcesToOperator, isGpuToOperator } from '../../ray/start/command';
import { defineRule } from '../rule';
import { eachStart, workersExample } from './shared';

const SHARED_GPU = { 'nvidia.com/gpu.shared': '1' };
const OTHER_GPU_NAME = /\/(gpu\.shared|mig-.+|i915|xe)$/;

export const uncountedAccelerator = defineRule({
  id: 'uncounted-accelerator',
  severity: 'warning',
  stage: 'ray',
  summary: 'The pod has an accelerator that KubeRay does not tell Ray about.',
  explanation: `KubeRay counts GPUs only in limits whose name ends in \`gpu\` or is a plain MIG profile, so it misses
\`nvidia.com/gpu.shared\`, as the autoscaler does. It counts no accelerator at all when it cannot read the \`resources\`
param, as with the form \`"{\\"a\\": 1}"\`. Ray is then left to what it can detect in the container.`,
  example: () => workersExample({ limits: SHARED_GPU }, { limits: SHARED_GPU, group: { resources: { GPU: '1' } } }),
  check: eachStart(function* (start) {
    const { group, mode, options } = start;
    if (mode !== 'generated') return;
    const param = group.spec.value.rayStartParams?.resources;
    const isUnread = customResourcesToOperator(param) === undefined;
    for (const device of devicesOf(group)) {
      const name = isGpuToOperator(device) || OTHER_GPU_NAME.test(device) ? 'GPU' : entryOf(ACCELERATOR_LIMITS, device);
      if (!name || (name === 'GPU' ? options.has('num-gpus') : !isUnread || rayNodeOf(start).resources.has(name)))
        continue;
      yield {
        at: group.container.at('resources', 'limits', device),
        message: `KubeRay does not tell Ray about the \`${device}\` of ${describeGroup(group)}`,
        notes: [
          isUnread
            ? 'it derives no accelerator when it cannot read the `resources` param'
            : 'it does not know this name',
        ],
        help: isUnread
          ? `quote the param as \`'{"name": 1}'\`, with no backslashes`
          : 'set `num-gpus`, or `GPU` in `resources`',
      };
    }
  }),
});
