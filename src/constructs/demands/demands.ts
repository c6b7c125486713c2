import { z } from 'zod';
import {
  type BundleDemand,
  type DemandFallback,
  type Demands,
  type NamedDemand,
  PLACEMENT_STRATEGIES,
  type PlacementGroupDemand,
  type RayToleration,
  type ResourceDemand,
  type SharedObject,
  type WorkDemand,
} from '../../scheduling/model/demands';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import { type Quantity, quantity, renderQuantity } from '../props/quantity';
import { count, mapOf, type Shape, strictProps, stringMap, text } from '../props/schemas';

const amount = z.number().min(0);

export const rayTolerationsSchema = z.array(
  strictProps<RayToleration>({ key: text, values: z.array(text).min(1).optional() }),
);

const resourceShape: Shape<ResourceDemand<Quantity>> = {
  cpu: amount.optional(),
  gpus: amount.optional(),
  memory: quantity.optional(),
  rayResources: mapOf(amount).optional(),
  accelerator: text.optional(),
  labelSelector: stringMap.optional(),
};

const namedShape: Shape<NamedDemand> = {
  name: text,
  count: count(1).optional(),
  tolerations: rayTolerationsSchema.optional(),
};

const work = strictProps<WorkDemand<Quantity>>({
  ...namedShape,
  ...resourceShape,
  fallbacks: z.array(strictProps<DemandFallback>({ labelSelector: stringMap })).optional(),
});

const placementGroup = strictProps<PlacementGroupDemand<Quantity>>({
  ...namedShape,
  bundles: z.array(strictProps<BundleDemand<Quantity>>({ ...resourceShape, count: count(1).optional() })).min(1),
  strategy: z.enum(PLACEMENT_STRATEGIES).optional(),
});

export const demandsSchema = strictProps<Demands<Quantity>>({
  tasks: z.array(work).optional(),
  actors: z.array(work).optional(),
  placementGroups: z.array(placementGroup).optional(),
  sharedObjects: z.array(strictProps<SharedObject<Quantity>>({ name: text, size: quantity })).optional(),
});

/** The same demands with every size as a string, and nothing undefined. */
export function plainDemands({ tasks, actors, placementGroups, sharedObjects }: Demands<Quantity>): Demands {
  const sized = <T extends ResourceDemand<Quantity>>(demand: T): T & ResourceDemand => ({
    ...demand,
    memory: demand.memory === undefined ? undefined : renderQuantity(demand.memory),
  });
  const plain: Demands = {
    tasks: tasks?.map(sized),
    actors: actors?.map(sized),
    placementGroups: placementGroups?.map((group) => ({ ...group, bundles: group.bundles.map(sized) })),
    sharedObjects: sharedObjects?.map(({ name, size }) => ({ name, size: renderQuantity(size) })),
  };
  return JSON.parse(JSON.stringify(plain)) as Demands;
}

/** The local document through which the checker learns of a Ray object's demands. */
export function demandsDocument(
  demands: Demands<Quantity>,
  kind: string,
  name: string,
  namespace?: string,
): KubernetesObject {
  return {
    apiVersion: 'rayfit/v1',
    kind: 'Demands',
    metadata: { name: `${name}.${kind.toLowerCase()}`, ...(namespace !== undefined && { namespace }) },
    spec: { workload: { kind, name }, ...plainDemands(demands) },
  };
}
