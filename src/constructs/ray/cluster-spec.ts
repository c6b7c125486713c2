import type { HeadGroupSpec, RayClusterSpec, WorkerGroupSpec } from '../../imports/types';
import { extended } from '../../scheduling/model/extended';
import { applyPatches } from '../props/patch';
import { unlessEmpty } from '../props/schemas';
import type { ClusterContext, RayFeature } from './features/feature';
import type { RayChartProps } from './ray-chart-props';
import type { RayNode } from './ray-node';

/** The cluster that a Ray chart's props, groups and features come to. */
export function clusterSpec(
  props: RayChartProps,
  context: ClusterContext,
  features: readonly RayFeature[],
): RayClusterSpec {
  const renderNode = (node: RayNode, container: string): HeadGroupSpec => ({
    ...node.renderRayFields(context),
    template: node.pod.render({
      container,
      image: officialImage(props, context, node),
      shared: props,
      queue: props.queue,
      patches: features.map((feature) => feature.pod?.(extended(context, { node, container }))),
    }),
  });
  const groups = context.workers.map((workers) =>
    applyPatches<WorkerGroupSpec>(
      {
        groupName: workers.name,
        ...workers.renderCounts(props.queue !== undefined),
        ...workers.renderScaling(context.versions),
        ...renderNode(workers, 'ray-worker'),
      },
      workers.props.spec,
    ),
  );
  const derived: RayClusterSpec = {
    rayVersion: props.rayVersion,
    headGroupSpec: applyPatches(renderNode(context.head, 'ray-head'), props.head?.spec),
    workerGroupSpecs: unlessEmpty(groups),
  };
  return applyPatches(derived, ...features.map((feature) => feature.cluster?.(context)));
}

/** Ray refuses a worker whose Python differs from the head's, so default images follow any image that names one. */
function officialImage(
  { rayVersion, pythonVersion }: RayChartProps,
  { head, workers }: ClusterContext,
  node: RayNode,
): string {
  const python =
    pythonVersion?.replace('.', '') ??
    [head, ...workers].map(({ props }) => /:[^/]*-py(3\d+)\b/.exec(props.image ?? '')?.[1]).find(Boolean);
  // The GPU build holds CUDA, which is of no use to other accelerators.
  const needsCuda = node.pod.compute.accelerators?.resource.startsWith('nvidia.com/');
  return `rayproject/ray:${rayVersion}${python ? `-py${python}` : ''}${needsCuda ? '-gpu' : ''}`;
}
