import { PROVIDERS } from '../../model/node-pool';
import { atLeast, flag, int64, listOf, mapOf, object, oneOf, quantity, required, text } from './schema';

const count = atLeast(0, int64);

const size = object({
  cpu: required(quantity),
  memory: required(quantity),
  gpus: count,
  ephemeralStorage: quantity,
  pods: count,
  extendedResources: mapOf(quantity),
});

const taint = object({
  key: required(text),
  value: text,
  effect: required(oneOf('NoSchedule', 'PreferNoSchedule', 'NoExecute')),
});

/** The spec of a `rayfit/v1` NodePool. */
export const NODE_POOL_SPEC = object({
  name: text,
  labels: mapOf(text),
  provider: oneOf(...PROVIDERS),
  taints: listOf(taint),
  allocatable: size,
  machine: size,
  gpuResource: text,
  accelerator: text,
  spot: flag,
  maxNodes: count,
  topology: listOf(object({ label: required(text), size: required(atLeast(1, int64)) })),
});
