import type { Field } from '../../model/field';
import { parseInt64 } from '../../model/labels';
import { memoize } from '../../model/memoize';
import { TOPOLOGY_ANNOTATIONS } from '../../model/topology';
import type { PodSet } from '../../model/workload';

export type Annotation = Field<string | undefined>;
export type TopologyAnnotations = Readonly<Record<keyof typeof TOPOLOGY_ANNOTATIONS, Annotation>>;
type Templated = Pick<PodSet, 'template'>;

/** Every `size` pods must share one domain of `level`. */
export interface SliceLayer {
  readonly level: string;
  readonly size: number;
}

/** What a pod template's annotations ask of topology-aware scheduling. */
export interface TopologyRequest {
  /** `none` is `unconstrained: "false"` on its own, which names no level and so is never satisfied. */
  readonly mode: 'required' | 'preferred' | 'unconstrained' | 'none';
  /** The required or preferred level. */
  readonly level?: string;
  /** Coarse to fine. */
  readonly layers: readonly SliceLayer[];
  readonly group?: string;
  /** The annotation that sets the mode, or the slices where they stand alone. */
  readonly at: Field;
  readonly layersAt: Field;
}

const GO_BOOLEANS = new Map([
  ...['1', 't', 'T', 'true', 'True', 'TRUE'].map((text) => [text, true] as const),
  ...['0', 'f', 'F', 'false', 'False', 'FALSE'].map((text) => [text, false] as const),
]);

export function parseGoBoolean(text: string): boolean | undefined {
  return GO_BOOLEANS.get(text);
}

export function parseInt32(text: string | undefined): number | undefined {
  const value = parseInt64(text);
  return value !== undefined && BigInt.asIntN(32, value) === value ? Number(value) : undefined;
}

/** Decodes the layered annotation as Go does: keys in any case, and zero values for what is missing. */
export function parseLayers(json: string): SliceLayer[] | undefined {
  let entries: unknown;
  try {
    entries = JSON.parse(json) ?? [];
  } catch {
    return undefined;
  }
  // Go takes no fraction or exponent for an integer, not even `2.0`.
  if (!Array.isArray(entries) || /"size"\s*:\s*-?\d+[.e]/i.test(json)) return undefined;
  const layers = entries.map(decodeLayer);
  return layers.every((layer) => layer !== undefined) ? layers : undefined;
}

function decodeLayer(entry: unknown): SliceLayer | undefined {
  if (typeof entry !== 'object' || Array.isArray(entry)) return undefined;
  const fields = new Map<string, unknown>(
    Object.entries(entry ?? {}).map(([key, value]) => [key.toLowerCase(), value]),
  );
  const [level, size] = [fields.get('topology') ?? '', fields.get('size') ?? 0];
  const decodes = typeof level === 'string' && typeof size === 'number' && parseInt32(String(size)) !== undefined;
  return decodes ? { level, size } : undefined;
}

/** The topology annotations of a pod template, or undefined when it has none of them. */
export const topologyAnnotationsOf = memoize(({ template }: Templated): TopologyAnnotations | undefined => {
  const present = template.value.metadata?.annotations;
  if (present === undefined) return undefined;
  const keys = Object.entries(TOPOLOGY_ANNOTATIONS);
  if (!keys.some(([, key]) => Object.hasOwn(present, key))) return undefined;
  const annotations = template.get('metadata').get('annotations');
  return Object.fromEntries(keys.map(([name, key]) => [name, annotations.get(key)])) as TopologyAnnotations;
});

/** Undefined for a pod set that asks for nothing. What is malformed is passed over: the webhook rules report it. */
export const topologyRequestOf = memoize((podSet: Templated): TopologyRequest | undefined => {
  const annotations = topologyAnnotationsOf(podSet);
  if (annotations === undefined) return undefined;
  const { required, preferred, unconstrained, group } = annotations;
  const slices = slicesOf(annotations);

  for (const [mode, at] of [
    ['required', required],
    ['preferred', preferred],
  ] as const) {
    if (at.value !== undefined) return { mode, level: at.value, group: group.value, at, ...slices };
  }
  if (slices.layers.length > 0) return { mode: 'unconstrained', at: slices.layersAt, ...slices };
  if (unconstrained.value === undefined) return undefined;
  return {
    mode: parseGoBoolean(unconstrained.value) === false ? 'none' : 'unconstrained',
    at: unconstrained,
    ...slices,
  };
});

function slicesOf({
  layers,
  sliceLevel,
  sliceSize,
}: TopologyAnnotations): Pick<TopologyRequest, 'layers' | 'layersAt'> {
  const usable = (all: readonly SliceLayer[]): SliceLayer[] => all.filter(({ size }) => size > 0);
  if (layers.value !== undefined) return { layers: usable(parseLayers(layers.value) ?? []), layersAt: layers };
  const size = parseInt32(sliceSize.value) ?? 0;
  return {
    layers: usable(sliceLevel.value === undefined ? [] : [{ level: sliceLevel.value, size }]),
    layersAt: sliceLevel,
  };
}

export function requestsTopology(podSet: Templated): boolean {
  return topologyRequestOf(podSet) !== undefined;
}
