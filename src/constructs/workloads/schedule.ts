import { ApiObject } from 'cdk8s';
import type { IConstruct } from 'constructs';
import type { PodTemplateSpec } from '../../imports/types';
import type { Labels } from '../../scheduling/model/labels';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import { DEFAULT_GPU_RESOURCE } from '../../scheduling/model/node-pool';
import { listed } from '../../scheduling/model/wording';
import { type PodTopology, podTopologySchema, topologyAnnotations } from '../pods/topology';
import { type NodePool, poolReference } from '../pools/node-pool';
import { parseProps } from '../props/parse-props';
import { applyPatches } from '../props/patch';
import { PropSite } from '../props/props-error';
import { count, strictProps, unlessEmpty } from '../props/schemas';
import { steerToFlavors } from '../queues/flavor-steering';
import { type QueueingProps, queueingShape, queueLabels } from '../queues/queue';
import { enlist } from '../synth/hook';
import { refuseExemptNamespace } from './workload-builder';

/** Where `schedule` puts a workload. */
export interface ScheduleOptions extends QueueingProps {
  /** Where its pods run. Their node selector and tolerations derive from the pool. @default - they are left as they are */
  readonly pool?: NodePool;
  /** Accelerators for the first container, which cdk8s-plus has no prop for. @default - none are added */
  readonly gpus?: number;
  /** How close together Kueue puts the pods. @default - anywhere */
  readonly topology?: PodTopology;
}

const schema = strictProps<ScheduleOptions>({
  ...queueingShape,
  pool: poolReference.optional(),
  gpus: count(1).optional(),
  topology: podTopologySchema.optional(),
});

const TEMPLATE = ['spec', 'template'];
const JOB_TEMPLATE = ['spec', 'jobTemplate'];

/** For each kind, where its pod template is, and which part carries the queue's label. */
const LAYOUTS = new Map<string, { template: string[]; queued?: string[] }>([
  ['Pod', { template: [], queued: [] }],
  ['Job', { template: TEMPLATE, queued: [] }],
  ['CronJob', { template: [...JOB_TEMPLATE, ...TEMPLATE], queued: JOB_TEMPLATE }],
  ['Deployment', { template: TEMPLATE, queued: [] }],
  ['StatefulSet', { template: TEMPLATE, queued: [] }],
  ['DaemonSet', { template: TEMPLATE }],
]);

/**
 * Puts a Pod, Job, CronJob, Deployment, StatefulSet or DaemonSet on a pool and in a queue. It takes a cdk8s-plus
 * object or an ApiObject, and acts as that is rendered, so containers that are added later count.
 */
export function schedule(workload: IConstruct, options: ScheduleOptions): void {
  const site = PropSite.ofCall(workload);
  const parsed = parseProps(schema, options, site);
  const apiObject = ApiObject.of(workload);
  const layout = LAYOUTS.get(apiObject.kind);
  if (layout === undefined) {
    throw site
      .at('workload')
      .error(`is a ${apiObject.kind}, which \`schedule\` cannot place`, `give a ${listed(LAYOUTS.keys(), 'or')}`);
  }
  if (parsed.queue && !layout.queued)
    throw site.at('queue').error(`has no effect on a ${apiObject.kind}`, 'leave it out');
  site.at('pool').requireSameApp(parsed.pool);
  enlist(workload);

  const render = apiObject.toJson.bind(apiObject);
  apiObject.toJson = (): unknown => {
    const object = render() as KubernetesObject;
    if (parsed.queue) refuseExemptNamespace(object.metadata?.namespace, site.at('namespace'));
    const placed = replaceAt<PodTemplateSpec>(object, layout.template, (template) => place(template, parsed, site));
    return replaceAt<{ metadata?: { labels?: Labels } }>(placed, layout.queued ?? [], (part) => {
      const labels = unlessEmpty(queueLabels({ ...parsed, labels: part.metadata?.labels }, site));
      return applyPatches(part, labels && { metadata: { labels } });
    });
  };
}

function place(
  template: PodTemplateSpec,
  { pool, queue, gpus, topology = {} }: ScheduleOptions,
  site: PropSite,
): PodTemplateSpec {
  if (pool) site.at('nodeSelector').agreeWith(template.spec?.nodeSelector, pool.nodeSelector, `pool \`${pool.name}\``);
  const annotations = unlessEmpty(topologyAnnotations(topology, site.at('topology')));
  const devices = { [pool?.gpuResource ?? DEFAULT_GPU_RESOURCE]: String(gpus) };
  const main = { name: template.spec?.containers[0]?.name, resources: { requests: devices, limits: devices } };
  const placed = applyPatches(template, {
    metadata: annotations && { annotations },
    spec: {
      nodeSelector: pool?.nodeSelector,
      tolerations: pool && unlessEmpty(pool.tolerations),
      containers: gpus === undefined ? undefined : [main],
    },
  });
  return queue ? steerToFlavors(placed, pool, queue.pools) : placed;
}

function replaceAt<Part>(whole: unknown, [key, ...rest]: readonly string[], change: (part: Part) => Part): unknown {
  if (key === undefined) return change((whole ?? {}) as Part);
  const parent = (whole ?? {}) as Record<string, unknown>;
  return { ...parent, [key]: replaceAt(parent[key], rest, change) };
}
