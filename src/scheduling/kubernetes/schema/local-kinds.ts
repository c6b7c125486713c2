import { DEMANDS_SPEC } from './demands';
import { defineKind, type KindSchema } from './kind-schema';
import { NODE_POOL_SPEC } from './node-pool';
import { required, type Schema } from './schema';

/** A local kind is never deployed, so any name will do. */
function localKind(kind: string, spec: Schema, { namespaced }: { namespaced: boolean }): KindSchema {
  return defineKind('rayfit/v1', kind, () => ({ spec: required(spec) }), { namespaced, nameFault: () => undefined });
}

/** The documents that only rayfit reads, a line for each. */
export const LOCAL_KINDS: readonly KindSchema[] = [
  localKind('NodePool', NODE_POOL_SPEC, { namespaced: false }),
  localKind('Demands', DEMANDS_SPEC, { namespaced: true }),
];
