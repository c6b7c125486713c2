import { z } from 'zod';
import { didYouMean } from '../../scheduling/model/spelling';
import { listed } from '../../scheduling/model/wording';

type ObjectShape = Readonly<Record<string, z.core.$ZodType>>;

/** Fields that people know from manifests, each with a prop that must be at hand for the advice to hold. */
const KNOWN_FROM_MANIFESTS: readonly { keys: readonly string[]; beside: string; help: string }[] = [
  { keys: ['minReplicas', 'maxReplicas'], beside: 'numOfHosts', help: 'give `replicas: { min, max }`' },
  { keys: ['groupName'], beside: 'numOfHosts', help: 'give `name`' },
  {
    keys: ['resources', 'requests', 'limits'],
    beside: 'memoryPerCpu',
    help: 'give `cpu`, `memory` and `gpus`, which are both the requests and the limits',
  },
  {
    keys: ['affinity', 'securityContext', 'priorityClassName', 'runtimeClassName', 'initContainers', 'containers'],
    beside: 'podTemplate',
    help: 'give it in `podTemplate: { spec }`',
  },
  { keys: ['workerGroupSpecs', 'workers'], beside: 'workerGroups', help: 'give `workerGroups`' },
  {
    keys: ['workerGroups', 'workerGroupSpecs', 'workers'],
    beside: 'head',
    help: 'make a `WorkerGroup` or a `GpuWorkerGroup` with this chart as its scope',
  },
  { keys: ['replicas'], beside: 'head', help: 'give it to a worker group' },
  {
    keys: ['pool', 'compute', 'cpu', 'memory', 'gpus', 'accelerator', 'nodeSelector', 'tolerations', 'podTemplate'],
    beside: 'head',
    help: 'give it in `head`, and to each worker group',
  },
];

/** The fix for a key that the shape lacks. */
export function unknownPropHelp(key: string, shape: ObjectShape): string {
  const known = Object.keys(shape);
  const advice = KNOWN_FROM_MANIFESTS.find(({ keys, beside }) => keys.includes(key) && known.includes(beside));
  if (advice) return advice.help;
  const holders = known.filter((prop) => Object.hasOwn(shapeWithin(shape[prop]), key));
  const moved = holders.length > 0 ? `give it in ${listed(holders, 'or')}` : undefined;
  return moved ?? didYouMean(key, known) ?? `the props here are ${known.join(', ')}`;
}

/** The props of the object that a schema stands for, if it stands for one. */
function shapeWithin(schema: unknown): ObjectShape {
  if (schema instanceof z.ZodOptional) return shapeWithin(schema.unwrap());
  if (schema instanceof z.ZodPipe) return shapeWithin(schema.out);
  return schema instanceof z.ZodObject ? schema.shape : {};
}

/** The props without which an object is refused. */
export function requiredProps(schema: unknown): string[] {
  return Object.entries(shapeWithin(schema)).flatMap(([prop, each]) =>
    z.safeParse(each, undefined).success ? [] : prop,
  );
}
