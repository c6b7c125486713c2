import type { Kubectl } from '../live/kubectl';
import { readSurroundings } from '../live/surroundings';
import { readWorkloads } from '../live/workloads';
import { describeObject, type KubernetesObject } from '../scheduling/model/manifest';
import type { ObjectReference } from '../scheduling/model/report';
import { didYouMean } from '../scheduling/model/spelling';
import { listed } from '../scheduling/model/wording';
import type { CheckOptions } from '../scheduling/options';
import { layOver } from '../scheduling/overlay';
import { shellQuote } from '../scheduling/ray/shell/quote';
import { RULES } from '../scheduling/rules';
import { status, statusOf } from '../scheduling/status';
import { needsSurroundings } from '../scheduling/status/diagnosis';
import type { WorkloadStatus } from '../scheduling/status/model';
import { warnOfRefusal } from './cluster';
import { type Io, UsageError } from './command';

export interface Watch {
  readonly kubectl: Kubectl;
  readonly namespace: string;
  /** `NAME` or `KIND/NAME`. Absent for every workload. */
  readonly name?: string;
  /** Those that the user declares, for a diagnosis. */
  readonly pools: readonly KubernetesObject[];
  readonly options: CheckOptions;
}

/** Reads the state of workloads, as often as it is asked. */
export class Observer {
  private readonly warned = new Set<string>();
  /** The cluster's nodes and queues are read again only when a workload's state has changed. */
  private surroundings?: { readonly key: string; readonly objects: KubernetesObject[]; readonly options: CheckOptions };

  constructor(
    private readonly watch: Watch,
    private readonly io: Io,
  ) {}

  /** @param diagnose Whether to look for the cause of a wait, which takes many more requests. */
  async observe(diagnose: boolean): Promise<WorkloadStatus[]> {
    const { kubectl, namespace, options } = this.watch;
    const { objects, refused } = await readWorkloads(kubectl, namespace);
    this.warnOnce(refused);
    const chosen = this.choose(status(objects, options).workloads);
    if (!diagnose || !chosen.some(needsSurroundings)) return chosen.map((each) => this.withFlags(each));

    const key = chosen.map(({ state, message }) => state + message).join();
    if (this.surroundings?.key !== key) this.surroundings = { key, ...(await this.readSurroundings()) };
    const names = new Set(chosen.map(({ object }) => describeObject(object)));
    const all = [...this.surroundings.objects, ...objects];
    const isChosen = (object: ObjectReference): boolean => names.has(describeObject(object));
    return statusOf(all, this.surroundings.options, isChosen).map((each) => this.withFlags(each));
  }

  private async readSurroundings(): Promise<{ objects: KubernetesObject[]; options: CheckOptions }> {
    const { kubectl, namespace, pools, options } = this.watch;
    const { objects, gaps } = await readSurroundings(kubectl, [namespace]);
    this.warnOnce(gaps.map(({ resource }) => resource));
    const unproven = gaps.some(({ mayExcuse }) => mayExcuse)
      ? RULES.filter(({ severity }) => severity === 'error')
      : [];
    const rules = { ...Object.fromEntries(unproven.map(({ id }) => [id, 'warning' as const])), ...options.rules };
    return {
      objects: layOver(objects, pools),
      options: { partialInventory: pools.length === 0, ...options, rules },
    };
  }

  private choose(all: readonly WorkloadStatus[]): WorkloadStatus[] {
    const { name, namespace } = this.watch;
    if (name === undefined) return all.filter(({ parent }) => parent === undefined);
    const qualified = ({ object }: WorkloadStatus): string => `${object.kind.toLowerCase()}/${object.name}`;
    const wanted = name.replace(/^(\w+?)s?(?:\.ray\.io)?\//, (_, kind: string) => `${kind.toLowerCase()}/`);
    const found = all.filter((each) => each.object.name === wanted || qualified(each) === wanted);
    if (found.length === 1) return found;
    if (found.length > 1) {
      throw new UsageError(
        `several workloads are named \`${name}\``,
        `name one: ${listed(found.map(qualified), 'or')}`,
      );
    }
    const help =
      didYouMean(
        name,
        all.map(({ object }) => object.name),
      ) ?? '`rayfit status` lists them; check `-n` and `--context`';
    throw new UsageError(`the Ray workload \`${name}\` was not found in the namespace \`${namespace}\``, help);
  }

  private withFlags(workload: WorkloadStatus): WorkloadStatus {
    const flags = this.watch.kubectl.flags.map((word) => ` ${shellQuote(word)}`).join('');
    const endpoints = workload.endpoints.map((each) => ({ ...each, portForward: each.portForward + flags }));
    return { ...workload, endpoints };
  }

  private warnOnce(refused: readonly string[]): void {
    const fresh = refused.filter((resource) => !this.warned.has(resource));
    for (const resource of fresh) this.warned.add(resource);
    warnOfRefusal(fresh, this.io);
  }
}
