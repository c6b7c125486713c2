import type { Manifest } from '../model/manifest';
import { memoize } from '../model/memoize';
import type { Workload } from '../model/workload';
import { workloadsOf } from '../readers';
import type { Scope } from '../scope';
import type { Delta } from './deltas';
import type { Change, ChangeEffect } from './model';

/** An object in the set that it came with. */
export interface Side {
  readonly manifest: Manifest;
  readonly scope: Scope;
}

/** One object in two versions that differ. The old one is taken to be running. */
export interface Update {
  readonly old: Side;
  readonly next: Side;
  readonly deltas: readonly Delta[];
}

/** An effect in words. Fields with one effect and one message are told together. */
export type Ruling = Omit<Change, 'object' | 'fields'>;

/** Tells the effect of one field of an update, or leaves it to the next judge. */
export type Judge = (delta: Delta) => Ruling | undefined;

export function ruling(effect: ChangeEffect, message: string, ...notes: string[]): Ruling {
  return { effect, message, notes };
}

export function valueAt({ manifest }: Side, path: string): unknown {
  return manifest.root.at(...path.split('.')).value;
}

const workloadsByManifest = memoize((scope: Scope) => new Map(workloadsOf(scope).map((each) => [each.manifest, each])));

export function workloadOf({ manifest, scope }: Side): Workload | undefined {
  return workloadsByManifest(scope).get(manifest);
}
