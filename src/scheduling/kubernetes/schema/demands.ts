import { PLACEMENT_STRATEGIES } from '../../model/demands';
import { atLeast, decimal, int32, listOf, mapOf, object, oneOf, quantity, required, text } from './schema';

const amount = atLeast(0, decimal);
const count = atLeast(1, int32);
const name = required({ ...text, minLength: 1 });

const resources = {
  cpu: amount,
  gpus: amount,
  memory: quantity,
  rayResources: mapOf(amount),
  accelerator: { ...text, minLength: 1 },
  labelSelector: mapOf(text),
};

const named = { name, count, tolerations: listOf(object({ key: name, values: listOf(text, { minItems: 1 }) })) };
const work = object({ ...named, ...resources, fallbacks: listOf(object({ labelSelector: required(mapOf(text)) })) });

const placementGroup = object({
  ...named,
  bundles: required(listOf(object({ count, ...resources }), { minItems: 1 })),
  strategy: oneOf(...PLACEMENT_STRATEGIES),
});

/** The spec of a `rayfit/v1` Demands. */
export const DEMANDS_SPEC = object({
  workload: required(object({ kind: oneOf('RayCluster', 'RayJob', 'RayService', 'RayCronJob'), name })),
  tasks: listOf(work),
  actors: listOf(work),
  placementGroups: listOf(placementGroup),
  sharedObjects: listOf(object({ name, size: required(quantity) })),
});
