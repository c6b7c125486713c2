import { z } from 'zod';
import type { HeadGroupSpec } from '../../imports/types';
import { wholeUnits } from '../../scheduling/model/quantity';
import { taintLabels, taintPartFault } from '../../scheduling/ray/taints';
import { escapeForKubelet, shellQuote } from '../../scheduling/ray/shell/quote';
import type { Compute } from '../pods/compute';
import { PodBuilder, type PodDefaults, type PodProps, podShape } from '../pods/pod';
import type { PropSite } from '../props/props-error';
import { amountOf, bytes, type Quantity } from '../props/quantity';
import { count, mapOf, type Shape, stringMap, unlessEmpty } from '../props/schemas';
import { type CommandLine, commandLine } from './command-line';
import type { ClusterContext } from './features/feature';
import { SPILL_PATH, type SpillOptions, spillSchema } from './features/storage';
import type { Since } from './versions';

/** Props that the head and worker groups share. */
export interface RayNodeProps extends PodProps {
  /** Ray node labels, for label selectors. They need Ray 2.49. @default - only the accelerator's type */
  readonly rayLabels?: Readonly<Record<string, string>>;
  /** Keys and values that keep away work which passes a selector from `RAYFIT_LABEL_SELECTORS`. @default - none */
  readonly rayTaints?: Readonly<Record<string, string>>;
  /** Custom Ray resources of each node, in whole numbers. @default - only the accelerator's type */
  readonly rayResources?: Readonly<Record<string, number>>;
  /** Options of `ray start`, without their dashes. Values are quoted, so each arrives as written. @default - none */
  readonly rayStartParams?: Readonly<Record<string, string | number | boolean>>;
  /** Commands to run before `ray start`, after the chart's. One that fails stops the container. @default - none */
  readonly beforeStart?: readonly CommandLine[];
  /** The size of Ray's object store, which is a part of `memory`. @default - 30% of `memory` */
  readonly objectStoreMemory?: Quantity;
  /** The size of `/dev/shm`, which holds the object store and counts as `memory`. @default - all of `memory` */
  readonly sharedMemory?: Quantity;
  /** A volume for objects that do not fit the store. It needs Ray 2.45. @default - they go to `/tmp/ray` */
  readonly spill?: SpillOptions;
}

export const rayNodeShape: Shape<RayNodeProps> = {
  ...podShape,
  beforeStart: z.array(commandLine).optional(),
  objectStoreMemory: bytes.optional(),
  sharedMemory: bytes.optional(),
  spill: spillSchema.optional(),
  rayLabels: stringMap.optional(),
  rayTaints: stringMap.optional(),
  rayResources: mapOf(count()).optional(),
  rayStartParams: mapOf(
    z.union([z.string(), z.number(), z.boolean()], 'give a string, a number or a boolean'),
  ).optional(),
};

const ACCELERATOR_LABEL = 'ray.io/accelerator-type';
const LABEL_SELECTORS: Since = { ray: '2.49' };
const GROUP_LABELS: Since = { kuberay: '1.5' };
/** The autoscaler of an earlier Ray does not read this field, nor `labels`. */
const GROUP_RESOURCES: Since = { kuberay: '1.5', ray: '2.51' };
/** KubeRay refuses these beside a group's `resources`. */
const SIZE_PARAMS = ['num-cpus', 'num-gpus', 'memory'];
const BUILT_IN_RESOURCES = ['CPU', 'GPU', 'memory', 'object_store_memory'];
const PROPS_FOR_PARAMS = { resources: 'rayResources', labels: 'rayLabels' };
/** Devices that Ray has a resource for, and that its autoscaler does not see among a container's limits. */
const DEVICE_RESOURCES = new Map([
  ['aws.amazon.com/neuroncore', 'neuron_cores'],
  ['habana.ai/gaudi', 'HPU'],
  ['huawei.com/Ascend910', 'NPU'],
]);

/** A head or a worker group: its pod, and what Ray is told of it. */
export class RayNode {
  readonly pod: PodBuilder;
  private readonly labels: Readonly<Record<string, string>>;
  private readonly resources: Readonly<Record<string, number>>;

  constructor(
    readonly props: RayNodeProps,
    readonly site: PropSite,
    defaults?: PodDefaults,
  ) {
    this.pod = new PodBuilder(props, site, { ...defaults, readsAccelerator: true });
    const { rayLabels, rayResources = {}, rayStartParams = {} } = props;
    for (const [param, prop] of Object.entries(PROPS_FOR_PARAMS)) {
      if (Object.hasOwn(rayStartParams, param))
        throw site.at('rayStartParams', param).error('is derived', `use \`${prop}\``);
    }
    const repeated = Object.keys(storageParams(props)).find((param) => Object.hasOwn(rayStartParams, param));
    if (repeated !== undefined) {
      throw site.at('rayStartParams', repeated).error('is also set by `objectStoreMemory` or `spill`', 'leave it out');
    }
    const builtIn = BUILT_IN_RESOURCES.find((name) => Object.hasOwn(rayResources, name));
    if (builtIn !== undefined) {
      const help = 'size the pod with `cpu`, `gpus` and `memory`, or tell Ray otherwise through `rayStartParams`';
      throw site.at('rayResources', builtIn).error('is not a custom resource', help);
    }

    const { accelerators } = this.pod.compute;
    const typeLabel: Record<string, string> =
      accelerators?.type === undefined ? {} : { [ACCELERATOR_LABEL]: accelerators.type };
    site.at('rayLabels').agreeWith(rayLabels, typeLabel, 'the accelerator');
    const taints = checkedTaintLabels(props.rayTaints ?? {}, site.at('rayTaints'));
    site.at('rayLabels').agreeWith(rayLabels, taints, '`rayTaints`');
    this.labels = { ...typeLabel, ...taints, ...rayLabels };
    this.resources = { ...acceleratorResources(accelerators), ...rayResources };
  }

  /** The props that put another pod on the same nodes. */
  get placement(): Pick<PodProps, 'pool' | 'nodeSelector' | 'tolerations'> {
    return { pool: this.pod.compute.pool, nodeSelector: this.props.nodeSelector, tolerations: this.props.tolerations };
  }

  /** Puts a helper's pod on these nodes, unless its props say where it goes. */
  beside<Props extends PodProps>(props: Props): Props {
    const { pool, nodeSelector, accelerator } = { ...props.compute?._props, ...props };
    if (pool ?? nodeSelector ?? accelerator) return props;
    const tolerations = [...(this.props.tolerations ?? []), ...(props.tolerations ?? [])];
    return { ...props, ...this.placement, tolerations };
  }

  /** A running node detects its accelerator, but to scale from zero the autoscaler must read it here. */
  renderRayFields({
    versions,
    workers,
  }: ClusterContext): Pick<HeadGroupSpec, 'labels' | 'resources' | 'rayStartParams'> {
    for (const prop of ['rayLabels', 'rayTaints'] as const) {
      if (unlessEmpty(this.props[prop] ?? {})) versions.require(LABEL_SELECTORS, this.site.at(prop));
    }
    const params: Record<string, string | number | boolean> = {
      ...gpuParam(this.pod.compute),
      ...storageParams(this.props),
      ...this.props.rayStartParams,
    };

    const hasLabelsField = versions.have(GROUP_LABELS);
    // A running node detects its accelerator, so a label that the autoscaler cannot read would only bring a warning.
    const isUnread = hasLabelsField && !versions.have(GROUP_RESOURCES) && workers.some((each) => each.autoscales);
    const isUseful = !isUnread || (this.props.rayLabels ?? this.props.rayTaints);
    const labels = versions.have(LABEL_SELECTORS) && isUseful ? unlessEmpty(this.labels) : undefined;
    if (labels && !hasLabelsField)
      params.labels = Object.entries(labels)
        .map((pair) => pair.join('='))
        .join(',');

    const resources = unlessEmpty(this.resources);
    const hasResourcesField =
      versions.have(GROUP_RESOURCES) &&
      !SIZE_PARAMS.some((param) => Object.hasOwn(params, param)) &&
      // In that field, KubeRay would take such a name for the built-in resource.
      !Object.keys(this.resources).some((name) => /^(cpu|memory|.*gpu|nvidia\.com\/mig-.*)$/i.test(name));
    if (resources && !hasResourcesField) params.resources = JSON.stringify(resources);

    return {
      labels: hasLabelsField ? labels : undefined,
      resources: resources && hasResourcesField ? mapValues(resources, String) : undefined,
      rayStartParams: mapValues(params, (value) => escapeForKubelet(shellQuote(String(value)))),
    };
  }
}

function checkedTaintLabels(
  taints: Readonly<Record<string, string>>,
  site: PropSite,
): Readonly<Record<string, string>> {
  for (const [key, value] of Object.entries(taints)) {
    const [keyFault, valueFault] = [taintPartFault(key), taintPartFault(value)];
    const fault = keyFault ? `has a key that ${keyFault}` : valueFault;
    if (fault) throw site.at(key).error(fault, "write a taint as a label, such as `{ gpu: 'true' }`");
  }
  return taintLabels(taints);
}

/** Ray's name for the devices that Kubernetes counts under this resource. */
export function rayResourceOf(resource: string): string {
  return DEVICE_RESOURCES.get(resource) ?? (resource === 'google.com/tpu' ? 'TPU' : 'GPU');
}

function acceleratorResources(accelerators: Compute['accelerators']): Record<string, number> {
  if (accelerators === undefined) return {};
  const device = DEVICE_RESOURCES.get(accelerators.resource);
  return {
    ...(device !== undefined && { [device]: accelerators.count }),
    ...(accelerators.type !== undefined && { [`accelerator_type:${accelerators.type}`]: 1 }),
  };
}

/** The autoscaler sees GPUs only under a name that ends in `gpu`, which MIG slices and shared GPUs lack. */
function gpuParam({ accelerators }: Compute): Record<string, number> {
  const isUnseen =
    accelerators && /gpu|^nvidia\.com\//.test(accelerators.resource) && !accelerators.resource.endsWith('gpu');
  return isUnseen ? { 'num-gpus': accelerators.count } : {};
}

function storageParams({ objectStoreMemory: size, spill }: RayNodeProps): Record<string, string> {
  return {
    ...(size !== undefined && { 'object-store-memory': String(wholeUnits(amountOf(size))) }),
    ...(spill && { 'object-spilling-directory': SPILL_PATH }),
  };
}

function mapValues<T>(map: Readonly<Record<string, T>>, render: (value: T) => string): Record<string, string> {
  return Object.fromEntries(Object.entries(map).map(([key, value]) => [key, render(value)]));
}
