import type { PlacementStrategy, RaySelector, ResourceDemand } from '../../model/demands';
import type { Field } from '../../model/field';
import { ACCELERATOR_TYPE_PREFIX, type Amounts, sumAmounts } from '../amounts';
import type { Gang, Request } from '../autoscaler/request';
import { bytesOf } from '../object-store';
import { intersectSelectors } from '../selectors';

/** Work that will ask a cluster for resources, whatever it is known from. */
export interface Work {
  readonly name: string;
  readonly kind: 'task' | 'actor' | 'placement group';
  /** How many run at once. A Serve deployment may start with none. */
  readonly count: number;
  /** What one of them asks for: one request, or a placement group's bundles. */
  readonly bundles: readonly Request[];
  /** For a placement group. */
  readonly strategy?: PlacementStrategy;
  /** Set for an actor that needs a CPU to be placed, and then gives it back. */
  readonly releasesCpu?: boolean;
}

export interface Demand extends Work {
  /** Only what is declared is proof: the code has the last word on the others. */
  readonly source: 'declared' | 'serve' | 'entrypoint';
  readonly at: Field;
  /** The most that Serve's own autoscaler may ask for. */
  readonly peak?: number;
}

const ACCELERATOR_TYPE_SHARE = 0.001;

/** For a message: ``task `train` ``. */
export function describeDemand({ source, kind, name }: Demand): string {
  if (source === 'entrypoint') return "the job's entrypoint";
  return `${source === 'serve' ? 'Serve deployment' : kind} \`${name}\``;
}

export function amountsOf(demand: ResourceDemand, defaultCpus: number): Amounts {
  const { cpu = defaultCpus, gpus = 0, memory, rayResources = {}, accelerator } = demand;
  const entries: [string, number][] = [
    ['CPU', cpu],
    ['GPU', gpus],
    ['memory', bytesOf(memory) ?? 0],
    ...Object.entries(rayResources),
  ];
  if (accelerator !== undefined) entries.push([ACCELERATOR_TYPE_PREFIX + accelerator, ACCELERATOR_TYPE_SHARE]);
  return new Map(entries.filter(([, amount]) => amount > 0));
}

/** A lone selector that asks nothing is no selector. */
export function requestOf(amounts: Amounts, selectors: readonly RaySelector[], count = 1): Request {
  const asksNothing = selectors.length === 1 && Object.keys(selectors[0] ?? {}).length === 0;
  return { amounts, selectors: asksNothing ? [] : selectors, count };
}

/** The work as it is once it runs. */
export function asHeld<W extends Work>(work: W): W {
  const withoutCpu = (request: Request): Request => ({
    ...request,
    amounts: new Map([...request.amounts].filter(([name]) => name !== 'CPU')),
  });
  return work.releasesCpu ? { ...work, bundles: work.bundles.map(withoutCpu) } : work;
}

/** All that one of them asks for. */
export function totalOf({ bundles }: Work): Amounts {
  return sumAmounts(bundles.map(({ amounts, count }) => [amounts, count]));
}

/** The selector of the one node that takes all these bundles, or undefined if theirs contradict each other. */
export function commonSelector(selectors: readonly RaySelector[]): RaySelector | undefined {
  return selectors.reduce<RaySelector | undefined>((all, next) => all && intersectSelectors(all, next), {});
}

/** The parts of one of them that must each fit on one node. */
export function piecesOf(work: Work): readonly Request[] {
  const selector =
    work.strategy === 'STRICT_PACK' && commonSelector(work.bundles.flatMap(({ selectors }) => selectors));
  return selector ? [requestOf(totalOf(work), [selector])] : work.bundles;
}

/** The work as the autoscaler is told of it, with the way back from each entry. */
export function asPending<W extends Work>(
  all: readonly W[],
): { gangs: Gang[]; requests: Request[]; owners: Map<Gang | Request, W> } {
  const pending = { gangs: [] as Gang[], requests: [] as Request[], owners: new Map<Gang | Request, W>() };
  for (const work of all) {
    const { strategy, bundles, count } = work;
    const entries = strategy ? [{ strategy, bundles, count }] : bundles.map((request) => ({ ...request, count }));
    for (const entry of entries) {
      if ('strategy' in entry) pending.gangs.push(entry);
      else pending.requests.push(entry);
      pending.owners.set(entry, work);
    }
  }
  return pending;
}
