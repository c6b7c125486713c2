// What controllers do to a pod template on the way to a pod.
import type { ObjectMeta, PodSpec, PodTemplateSpec } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Labels } from '../../model/labels';
import { labelValueFault } from '../../model/names';

/** Stands for a hash or uid that is the same on all pods of a workload. */
export const GENERATED = 'generated';

/** The template with a controller's labels, and with its changes to the spec. */
export function built(
  template: Field<PodTemplateSpec | undefined>,
  labels: Labels,
  change: (pod: PodSpec) => PodSpec = (pod) => pod,
): Field<PodTemplateSpec> {
  const { metadata, spec } = template.value ?? {};
  // A name that is no label value has a rule of its own, which points at the name.
  const valid = Object.fromEntries(Object.entries(labels).filter(([, value]) => !labelValueFault(value)));
  return template.holding({
    metadata: { ...metadata, labels: { ...metadata?.labels, ...valid } },
    spec: spec && change(spec),
  });
}

/** The names of claim templates, which are also those of their volumes. */
export function claimNames(templates: readonly { readonly metadata?: ObjectMeta }[] = []): string[] {
  return templates.flatMap(({ metadata }) => metadata?.name || []);
}

/** The pod with a volume for each claim that is made for it. */
export function withClaims(pod: PodSpec, names: readonly string[], suffix: string): PodSpec {
  const { volumes = [] } = pod;
  const added = [...new Set(names)]
    .filter((name) => !volumes.some((own) => own.name === name))
    .map((name) => ({ name, persistentVolumeClaim: { claimName: `${name}-${suffix}` } }));
  return added.length === 0 ? pod : { ...pod, volumes: [...volumes, ...added] };
}

export function mountsVolume(pod: PodSpec | undefined, name: string): boolean {
  const containers = [...(pod?.initContainers ?? []), ...(pod?.containers ?? [])];
  return containers.some(({ volumeMounts = [] }) => volumeMounts.some((mount) => mount.name === name));
}
