import { ApiObject, type Chart, JsonPatch } from 'cdk8s';
import type { IConstruct } from 'constructs';
import { z } from 'zod';
import type { RayClusterSpec } from '../../imports/types';
import type { Labels } from '../../scheduling/model/labels';
import { applyPatches } from '../props/patch';
import { raw, type Shape, strictProps } from '../props/schemas';
import type { RayFeature } from '../ray/features/feature';
import type { RayNode } from '../ray/ray-node';

/** The Ray chart that the surroundings stand around. */
export interface Subject {
  readonly chart: Chart;
  readonly name: string;
  readonly apiObject: ApiObject;
  readonly head: RayNode;
  /** Selects the head and workers of each cluster that the object makes. */
  readonly podSelector: Labels;
  /** The head Service that outlasts those clusters. A RayCronJob has none. */
  readonly headService?: string;
  /** The cluster as it ends up. Ask while rendering. */
  readonly clusterSpec: () => RayClusterSpec;
  readonly addFeature: (feature: RayFeature) => void;
}

/** The escape hatch of an object that stands around a cluster. */
export interface SpecPatchProps {
  /** Merged last into the object's spec. @default - it is left as derived */
  readonly spec?: Readonly<Record<string, unknown>>;
}

export const specPatchShape: Shape<SpecPatchProps> = { spec: raw<Record<string, unknown>>().optional() };

/** A prop that is `true` for the defaults, or gives options. */
export function switchOr<Options>(shape: Shape<Options>): z.ZodType<boolean | Options | undefined> {
  return z.union([z.boolean(), strictProps(shape)], 'give `true`, `false` or an object of options').optional();
}

/** The options of such a prop, or undefined if it is off. */
export function optionsOf<Options extends object>(
  setting: boolean | Options | undefined,
): Partial<Options> | undefined {
  return setting === true ? {} : setting || undefined;
}

/**
 * Merges patches into an object's spec at each render, since cdk8s-plus would drop the fields of a `JsonPatch` that it
 * lacks. The user's own JsonPatches are held back, so that they still come last.
 */
export function patchSpec(construct: IConstruct, patches: () => readonly (object | undefined)[]): void {
  const apiObject = ApiObject.of(construct);
  const render = apiObject.toJson.bind(apiObject);
  const jsonPatches: JsonPatch[] = [];
  apiObject.addJsonPatch = (...operations): void => void jsonPatches.push(...operations);
  apiObject.toJson = (): unknown => {
    const object = render() as { spec: object };
    // The round trip drops what is undefined, as cdk8s does.
    const merged: unknown = JSON.parse(JSON.stringify({ ...object, spec: applyPatches(object.spec, ...patches()) }));
    return JsonPatch.apply(merged, ...jsonPatches);
  };
}
