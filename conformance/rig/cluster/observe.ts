import { setTimeout as sleep } from 'node:timers/promises';
import { poll, waitUntil } from '../wait';
import { type Api, ApiError } from './api';
import { type Family, type Member, readFamilies } from './family';
import { condition, type LiveObject, type Pod, reference, type Reference } from './objects';
import { judge, type Verdict } from './outcome';
import { bindClaims } from './volumes';

export interface ObserveOptions {
  /** How long every outcome but `bound` must stand unchanged. Kueue retries once a second. @default 2000 */
  readonly settleMs?: number;
  /** After this long, what has given no signal is `undecided`. @default 30000 */
  readonly timeoutMs?: number;
  /** Whether every claim gets a volume. @default false */
  readonly bindsClaims?: boolean;
}

export interface Observation extends Verdict {
  /** As it was given. */
  readonly object: Reference;
  /** A bound pod has `spec.nodeName`. */
  readonly pods: readonly Pod[];
  /** Kueue's Workloads, whose `status.admission` has the flavors and topology. */
  readonly workloads: readonly Member[];
}

export const WORKLOAD_KIND =
  /^(Pod|Deployment|ReplicaSet|StatefulSet|.*Job|JobSet|LeaderWorkerSet|RayCluster|RayService|Workload)$/;

/** Each comes after what it refers to. Kinds that are not listed come first. */
const SETUP_ORDER = ['Topology', 'ResourceFlavor', 'Cohort', 'ClusterQueue', 'LocalQueue'];

/** Admission plugins and the scheduler read from caches, and give no sign of having caught up. */
const CACHE_DELAY_MS = 200;

/** Reading every family is costly, and slows the controllers that are being waited for. */
const READ_PAUSE_MS = 600;

/** Applies objects, workloads last, and tells what became of each, in the order given. */
export async function observe(
  api: Api,
  objects: readonly Reference[],
  options: ObserveOptions,
): Promise<Observation[]> {
  const { settleMs = 2000, timeoutMs = 30_000, bindsClaims = false } = options;
  const verdicts = new Map<Reference, Verdict>();
  const submitAll = async (batch: readonly Reference[]): Promise<Map<Reference, LiveObject>> => {
    const stored = new Map<Reference, LiveObject>();
    for (const object of batch) {
      const result = await submit(api, object).catch(rejection);
      if ('outcome' in result) verdicts.set(object, result);
      else stored.set(object, result);
    }
    return stored;
  };

  await ensureNamespaces(api, objects);
  const setup = objects.filter(({ kind }) => !WORKLOAD_KIND.test(kind));
  setup.sort((left, right) => SETUP_ORDER.indexOf(left.kind) - SETUP_ORDER.indexOf(right.kind));
  await awaitSetup(api, [...(await submitAll(setup)).values()], settleMs);
  const workloads = await submitAll(objects.filter(({ kind }) => WORKLOAD_KIND.test(kind)));
  const families = await awaitOutcomes(api, [...workloads.values()], { settleMs, timeoutMs, bindsClaims });

  return objects.map((object) => {
    const family = families.find(({ root }) => root.metadata.uid === workloads.get(object)?.metadata.uid);
    const members = (kind: string): Member[] => family?.members.filter((member) => member.kind === kind) ?? [];
    const verdict: Verdict = family ? judge(family) : (verdicts.get(object) ?? { outcome: 'accepted', message: '' });
    return { object, ...verdict, pods: members('Pod') as Pod[], workloads: members('Workload') };
  });
}

function submit(api: Api, object: Reference): Promise<LiveObject> {
  return api.create(object).catch((error: unknown) => {
    if (error instanceof ApiError && error.code === 409) return api.apply(object);
    throw error;
  });
}

/** A webhook that cannot be reached is a fault of the rig, not a verdict. */
function rejection(error: unknown): Verdict {
  if (!(error instanceof ApiError) || error.message.includes('failed calling webhook')) throw error;
  return { outcome: 'rejected', message: error.message };
}

async function ensureNamespaces(api: Api, objects: readonly Reference[]): Promise<void> {
  for (const name of new Set(objects.map(({ metadata }) => metadata?.namespace || 'default'))) {
    const account = reference('v1', 'ServiceAccount', 'default', name);
    // The objects of a namespace whose name is refused are rejected in their turn.
    const result = await submit(api, reference('v1', 'Namespace', name)).catch(rejection);
    if (!('outcome' in result)) await waitUntil(`the service account of ${name}`, () => api.get(account));
  }
}

/** Waits for queues to be active and quotas to be counted. A queue that is at fault never is. */
async function awaitSetup(api: Api, objects: readonly LiveObject[], settleMs: number): Promise<void> {
  const holds = (object: LiveObject, test: (live: LiveObject) => unknown) => async (): Promise<boolean> =>
    Boolean(test((await api.get(object)) ?? object));
  const waits = objects.map(async (object) => {
    if (object.kind === 'ResourceQuota') {
      await poll(
        holds(object, (live) => live.status?.used),
        10 * settleMs,
      );
    } else if (object.kind === 'ClusterQueue' || object.kind === 'LocalQueue') {
      await waitUntil(
        `Kueue to see ${object.metadata.name}`,
        holds(object, (live) => condition(live, 'Active')),
      );
      await poll(
        holds(object, (live) => condition(live, 'Active')?.status === 'True'),
        settleMs,
      );
    }
  });
  await Promise.all([...waits, sleep(objects.length > 0 ? CACHE_DELAY_MS : 0)]);
}

async function awaitOutcomes(
  api: Api,
  roots: readonly LiveObject[],
  { settleMs, timeoutMs, bindsClaims }: Required<ObserveOptions>,
): Promise<Family[]> {
  let families: Family[] = [];
  if (roots.length === 0) return families;
  let last = { state: '', since: 0 };
  await poll(async () => {
    await sleep(READ_PAUSE_MS);
    if (bindsClaims) await bindClaims(api);
    const now = Date.now();
    families = await readFamilies(api, roots);
    const outcomes = families.map((family) => judge(family).outcome);
    const progress = families.map(({ members }) => [
      members.length,
      members.filter(({ spec }) => spec?.nodeName).length,
    ]);
    const state = JSON.stringify([outcomes, progress]);
    if (state !== last.state) last = { state, since: Date.now() };
    if (outcomes.every((outcome) => outcome === 'bound')) return true;
    return !outcomes.includes('undecided') && now - last.since >= settleMs;
  }, timeoutMs);
  return families;
}
