import type { Kind } from '../model/kinds';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';

/** Turns the objects of some kinds into the pods that their operator would build. */
export interface Reader {
  readonly kinds: readonly Kind[];
  readonly read: (scope: Scope) => Workload[];
}
