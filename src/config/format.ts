// Version 1 of the format. Files are stored data: keys may be added here, and nothing may change its meaning.
import type { Construct } from 'constructs';
import { z } from 'zod';
import { ComputeTemplate, computeTemplateSchema } from '../constructs/pods/compute';
import { NodePool, TaintedNodePool } from '../constructs/pools/node-pool';
import { type TaintedNodePoolProps, taintedNodePoolSchema } from '../constructs/pools/node-pool-props';
import { mapOf, strictProps, text } from '../constructs/props/schemas';
import { LabeledQueue } from '../constructs/queues/labeled-queue';
import { labeledQueueSchema } from '../constructs/queues/labeled-queue-props';
import { RayClusterChart, rayClusterChartSchema } from '../constructs/ray/ray-cluster-chart';
import { RayCronJobChart, rayCronJobChartSchema } from '../constructs/ray/ray-cron-job-chart';
import { RayJobChart, rayJobChartSchema } from '../constructs/ray/ray-job-chart';
import { RayServiceChart, rayServiceChartSchema } from '../constructs/ray/ray-service-chart';
import { WorkerGroup } from '../constructs/ray/worker-group';
import { workerGroupSchema } from '../constructs/ray/worker-group-props';
import { suppressionSchema } from '../constructs/synth/origins';

export const FORMAT_VERSION = 1;

/** They belong to the format, so that a file renders the same after rayfit is upgraded. */
export const DEFAULTS = {
  kind: 'RayCluster',
  rayVersion: '2.56.0',
  kuberayVersion: '1.7',
  groupName: 'worker',
} as const;

/** In a schema's metadata: a list whose entries are read one by one, each as a construct. */
export const SECTION_KEY = 'x-rayfit-section';

export type Section = 'pools' | 'queues' | 'computeTemplates' | 'workloads' | 'workerGroups';
export type Mapping = Record<string, unknown>;
type Shape = Readonly<Record<string, z.ZodType>>;

/** One sort of entry in the file. */
export interface EntryType {
  /** The construct's class, whose props these are. */
  readonly className: string;
  /** Its props, and the keys that the file adds. */
  readonly schema: z.ZodType<Mapping>;
  /** The keys that the construct does not take. */
  readonly ownKeys: readonly string[];
  readonly defaults: Mapping;
  readonly create: (scope: Construct, id: string, props: Mapping) => Construct;
}

function section(name: Section, description: string): z.ZodType {
  const list = z.array(z.unknown(), 'give a list, with `- name: ...` for each entry');
  return list.meta({ [SECTION_KEY]: name, description }).optional();
}

export function shapeOf(schema: z.ZodType): Shape {
  return schema instanceof z.ZodPipe ? shapeOf(schema.out as z.ZodType) : (schema as z.ZodObject<Shape>).shape;
}

function entryType(
  construct: new (scope: Construct, id: string, props: never) => Construct,
  props: Shape,
  own: Shape = {},
  defaults: Mapping = {},
): EntryType {
  return {
    className: construct.name,
    schema: strictProps<Mapping>({ ...props, ...own, suppressions }),
    ownKeys: [...Object.keys(own), 'suppressions'],
    defaults,
    create: (scope, id, given) => new construct(scope, id, given as never),
  };
}

const name = text.describe('Its name, by which the rest of the file refers to it.');
const suppressions = z
  .array(suppressionSchema)
  .describe('Findings to accept here and in all that this holds, each with a rule and a reason.')
  .optional();

const poolShape = shapeOf(taintedNodePoolSchema);

export const POOL: EntryType = {
  ...entryType(TaintedNodePool, { ...poolShape, name, taints: z.optional(poolShape.taints as z.ZodType) }),
  create: (scope, id, props) =>
    new ('taints' in props ? TaintedNodePool : NodePool)(scope, id, props as unknown as TaintedNodePoolProps),
};

export const COMPUTE_TEMPLATE = entryType(ComputeTemplate, shapeOf(computeTemplateSchema), { name });

const external = z.boolean().describe('Whether the queue is managed elsewhere. It then takes only a name.');

export const QUEUE = entryType(
  LabeledQueue,
  { ...shapeOf(labeledQueueSchema), name },
  { external: external.optional() },
);

export const EXTERNAL_QUEUE: EntryType = {
  ...entryType(LabeledQueue, { name }, { external }),
  create: (scope, id, props) => LabeledQueue.fromName(scope, id, props.name as string),
};

export const WORKER_GROUP = entryType(WorkerGroup, shapeOf(workerGroupSchema), {}, { name: DEFAULTS.groupName });

const CHARTS = [
  ['RayCluster', RayClusterChart, rayClusterChartSchema],
  ['RayJob', RayJobChart, rayJobChartSchema],
  ['RayService', RayServiceChart, rayServiceChartSchema],
  ['RayCronJob', RayCronJobChart, rayCronJobChartSchema],
] as const;

const workloadKeys = {
  kind: z
    .enum(CHARTS.map(([kind]) => kind))
    .describe(`The kind of Ray workload. Default: ${DEFAULTS.kind}.`)
    .optional(),
  workerGroups: section('workerGroups', 'The worker groups. Default: one worker beside the head.'),
};

export const WORKLOADS: ReadonlyMap<unknown, EntryType> = new Map(
  CHARTS.map(([kind, chart, schema]) => [
    kind,
    entryType(chart, { ...shapeOf(schema), name: text.describe("The Ray object's name.") }, workloadKeys, {
      rayVersion: DEFAULTS.rayVersion,
    }),
  ]),
);

/** For an entry whose kind is not known, of which nothing else can be judged. */
export const kindSchema = z.looseObject({ kind: workloadKeys.kind });

const options = strictProps<Mapping>({
  kuberayVersion: z
    .union([z.string(), z.number()], "give a release, such as '1.6'")
    .describe(`The KubeRay release that will run the objects. Default: ${DEFAULTS.kuberayVersion}.`)
    .optional(),
  featureGates: mapOf(z.boolean()).describe('Feature gates of KubeRay, Kueue and Kubernetes.').optional(),
  extendedResourceToleration: z
    .boolean()
    .describe('Whether the API server adds tolerations for GPUs, as on GKE, EKS and AKS.')
    .optional(),
  partialInventory: z.boolean().describe('Whether the cluster can add nodes that `pools` leaves out.').optional(),
  rules: mapOf(z.enum(['error', 'warning', 'off']))
    .describe('Another severity for a rule, or `off`.')
    .optional(),
});

/** The keys at the top of a file. A file with one workload has that workload's keys there too. */
export const FILE_SHAPE = {
  version: z.literal(FORMAT_VERSION).describe(`The version of this format. Default: ${FORMAT_VERSION}.`).optional(),
  namespace: text.describe('The namespace of each queue and workload that names none.').optional(),
  options: options.describe('What the file does not show of the cluster, and how strict to be.').optional(),
  suppressions,
  pools: section('pools', 'Nodes that exist or can be scaled up.'),
  computeTemplates: section('computeTemplates', 'Named pod sizes, to give as `compute`.'),
  queues: section('queues', 'Kueue queues.'),
  workloads: section('workloads', 'Ray workloads, for a file that has several.'),
} satisfies Shape;
