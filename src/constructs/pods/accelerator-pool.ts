// An accelerator's name is no node label, so only the pool that has it can bring a pod to it.
import { isUnresolved } from '../../scheduling/model/unresolved';
import { listed } from '../../scheduling/model/wording';
import { NodePool } from '../pools/node-pool';
import { NEEDED_AT_SYNTH, PropSite } from '../props/props-error';
import type { IQueue } from '../queues/queue';
import { holdersOf } from '../synth/app-state';

/** Where a pod that names no pool may go: the queue's pools, or else those that the App has so far. */
export function poolsWithinReach(queue: IQueue | undefined, { app }: PropSite): readonly NodePool[] {
  if (queue !== undefined && queue.pools.length > 0) return queue.pools;
  return app === undefined ? [] : holdersOf(app, 'pool').filter((each) => each instanceof NodePool);
}

export function onlyPoolWith(accelerator: string, pools: readonly NodePool[]): NodePool | undefined {
  const matches = pools.filter((pool) => pool.accelerator === accelerator);
  return matches.length === 1 ? matches[0] : undefined;
}

/** Throws, telling why the accelerator leads to no one of these pools. */
export function refuseAccelerator(accelerator: string, pools: readonly NodePool[], site: PropSite): never {
  const open = pools.find((pool) => isUnresolved(pool.accelerator));
  if (open) {
    throw PropSite.of(open, '').at('accelerator').error(NEEDED_AT_SYNTH, 'give a plain value, or name the `pool`');
  }
  const names = pools.filter((pool) => pool.accelerator === accelerator).map(({ name }) => name);
  const holders =
    [`no pool has`, `only a pool that is made later has`][names.length] ?? `the pools ${listed(names)} have`;
  throw site.at('accelerator').error(`is \`${accelerator}\`, which ${holders}`, 'give the `pool` to run on');
}
