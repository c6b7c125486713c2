import type { PodTemplateSpec, RayClusterSpec } from '../../../imports/types';
import { ELASTIC_ANNOTATION } from '../../../scheduling/kueue/queue-name';
import { applyPatches } from '../../props/patch';
import type { RayFeature } from './feature';

/** The gate has the annotation's name. */
const GATE = { name: ELASTIC_ANNOTATION };

/**
 * Kueue gates the pods of an elastic RayCluster or RayService as it is created, and refuses a later apply that lacks
 * the gate. `annotation` is the user's own word on whether it is elastic.
 */
export function elasticGate(annotation: string | undefined): RayFeature {
  return {
    finish: (spec): RayClusterSpec => {
      const isElastic = annotation === undefined ? spec.enableInTreeAutoscaling : annotation === 'true';
      if (!isElastic) return spec;
      return { ...spec, headGroupSpec: gated(spec.headGroupSpec), workerGroupSpecs: spec.workerGroupSpecs?.map(gated) };
    },
  };
}

function gated<Group extends { readonly template?: PodTemplateSpec }>(group: Group): Group {
  const others = group.template?.spec?.schedulingGates?.filter(({ name }) => name !== GATE.name) ?? [];
  return { ...group, template: applyPatches(group.template ?? {}, { spec: { schedulingGates: [...others, GATE] } }) };
}
