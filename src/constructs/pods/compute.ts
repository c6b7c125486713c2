import { Construct } from 'constructs';
import { extended } from '../../scheduling/model/extended';
import { DEFAULT_GPU_RESOURCE } from '../../scheduling/model/node-pool';
import { formatQuantity, UNIT, wholeUnits } from '../../scheduling/model/quantity';
import { type NodePool, poolReference } from '../pools/node-pool';
import { parseProps } from '../props/parse-props';
import { PropSite } from '../props/props-error';
import { amountOf, bytes, type Quantity } from '../props/quantity';
import { resourceAmountsShape, resourceList } from '../props/resource-amounts';
import { reference, type Shape, strictProps, text } from '../props/schemas';
import { enlist } from '../synth/hook';

const DEFAULT_CPU = 1;
const DEFAULT_MEMORY = '4Gi';

/** The size of a pod and where it runs. Its requests equal its limits. */
export interface ComputeProps {
  /** Where it runs. Its node selector and tolerations derive from the pool. @default - any node that takes it */
  readonly pool?: NodePool;
  /** CPUs. @default 1 */
  readonly cpu?: Quantity;
  /** Memory. A bare number is bytes. @default '4Gi' */
  readonly memory?: Quantity;
  /** Memory for each CPU, in place of `memory`. @default - `memory` is used */
  readonly memoryPerCpu?: Quantity;
  /** GPUs, or other accelerators. @default 0 */
  readonly gpus?: number;
  /** The Kubernetes resource that `gpus` counts, such as `amd.com/gpu`. @default - the pool's, or `nvidia.com/gpu` */
  readonly gpuResource?: string;
  /**
   * The accelerator's type, such as `A100`. Without `pool`, it picks the one pool that has it. Ray is told of it.
   * @default - the pool's
   */
  readonly accelerator?: string;
  /** Local disk. @default - none is requested */
  readonly ephemeralStorage?: Quantity;
  /** Any other resource by its Kubernetes name, such as `vpc.amazonaws.com/efa`. @default - none */
  readonly extendedResources?: Readonly<Record<string, Quantity>>;
}

export const computeShape: Shape<ComputeProps> = {
  ...resourceAmountsShape,
  pool: poolReference.optional(),
  memoryPerCpu: bytes.optional(),
  gpuResource: text.optional(),
  accelerator: text.optional(),
};

/** Props of `ComputeTemplate`. */
export type ComputeTemplateProps = ComputeProps;

export const computeTemplateSchema = strictProps<ComputeTemplateProps>(computeShape);

/** A named pod size, to give as the `compute` of any number of groups and workloads. It renders nothing. */
export class ComputeTemplate extends Construct {
  /** @internal */
  readonly _props: ComputeTemplateProps;

  constructor(scope: Construct, id: string, props: ComputeTemplateProps) {
    const site = PropSite.of(scope, id);
    const parsed = parseProps(computeTemplateSchema, props, site);
    site.atMostOne(parsed, 'memory', 'memoryPerCpu');
    super(scope, id);
    enlist(this);
    this._props = parsed;
  }
}

export const computeReference = reference<ComputeTemplate>(
  'compute',
  (value) => value instanceof ComputeTemplate,
  'give a `ComputeTemplate`',
);

/** A pod's size with nothing left to default. */
export interface Compute {
  readonly pool?: NodePool;
  /** Both the requests and the limits. */
  readonly resources: Readonly<Record<string, string>>;
  /** Absent for a pod that has none. */
  readonly accelerators?: { readonly resource: string; readonly count: number; readonly type?: string };
}

type OwnProps = ComputeProps & { readonly compute?: ComputeTemplate };

/** Joins a pod's own props with its template's. `defaults` fill in what neither gives. */
export function resolveCompute(own: OwnProps, site: PropSite, defaults: ComputeProps = {}): Compute {
  const props = withTemplate(own, site);
  site.atMostOne(props, 'memory', 'memoryPerCpu');
  const { pool = defaults.pool, cpu = defaults.cpu ?? DEFAULT_CPU, gpus = defaults.gpus ?? 0, memoryPerCpu } = props;
  site.at('pool').requireSameApp(pool);
  const resource = props.gpuResource ?? pool?.gpuResource ?? DEFAULT_GPU_RESOURCE;
  const memory =
    memoryPerCpu === undefined ? (props.memory ?? defaults.memory ?? DEFAULT_MEMORY) : times(memoryPerCpu, cpu);
  const resources = resourceList(extended(props, { cpu, memory, gpus: gpus === 0 ? undefined : gpus }), resource, site);

  const count = Number(wholeUnits(amountOf(resources[resource] ?? 0)));
  const idle = (['accelerator', 'gpuResource'] as const).find((prop) => count === 0 && own[prop] !== undefined);
  if (idle) throw site.at(idle).error('has no effect on a pod without accelerators', 'add `gpus`, or leave it out');
  const type = props.accelerator ?? pool?.accelerator;
  if (pool?.accelerator !== undefined && type !== pool.accelerator) {
    const message = `is \`${type}\`, but pool \`${pool.name}\` has \`${pool.accelerator}\``;
    throw site.at('accelerator').error(message, 'leave it out, or use another pool');
  }
  return { pool, resources, accelerators: count === 0 ? undefined : { resource, count, type } };
}

function withTemplate(own: OwnProps, site: PropSite): ComputeProps {
  if (own.compute === undefined) return own;
  const given = Object.entries(own.compute._props).filter(([, value]) => value !== undefined);
  const [repeated] = given.find(([prop]) => own[prop as keyof ComputeProps] !== undefined) ?? [];
  if (repeated !== undefined) {
    const message = `is also set by the compute template \`${own.compute.node.path}\``;
    throw site.at(repeated).error(message, 'give it in one place, or make another template');
  }
  return { ...own, ...Object.fromEntries(given) };
}

function times(memoryPerCpu: Quantity, cpu: Quantity): string {
  return formatQuantity(wholeUnits((amountOf(memoryPerCpu) * amountOf(cpu)) / UNIT) * UNIT, 'memory');
}
