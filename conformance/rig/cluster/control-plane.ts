import { type Program, program } from '../go';
import { type CommandResult, type Daemon, execute, scratchFolder } from '../processes';
import type { Api } from './api';
import { Certificates } from './certificates';
import { installDefinitions, readDefinitions } from './definitions';
import { Kubelet } from './kubelet';
import { type Cluster, startApiServer, startControllers } from './kubernetes';
import { kubeflowDefinitions, kueue, KUEUE_DNS_NAMES, storeKueueCertificate } from './kueue';
import { lastingError } from './logs';
import type { Reference } from './objects';
import { type Observation, observe, type ObserveOptions } from './observe';
import { installOperator, JOBSET, LEADER_WORKER_SET, startKubeRay } from './operators';
import type { Verdict } from './outcome';
import { Sweeper } from './sweeper';

export interface ControlPlaneOptions {
  /** Such as `ExtendedResourceToleration`. @default - only the API server's default plugins */
  readonly admissionPlugins?: readonly string[];
  /** @default - the operator's defaults, and RayCronJob on */
  readonly kuberayFeatureGates?: Readonly<Record<string, boolean>>;
  /** @default - Kueue's defaults */
  readonly kueueFeatureGates?: Readonly<Record<string, boolean>>;
  /** Adds Kubeflow's CRDs and Kueue's integrations with them, but not Kubeflow's operators. @default false */
  readonly kubeflow?: boolean;
}

/** Kubernetes without kubelets, with KubeRay, Kueue, JobSet and LeaderWorkerSet, all on loopback. */
export class ControlPlane {
  static async start(options: ControlPlaneOptions = {}): Promise<ControlPlane> {
    const { admissionPlugins = [], kuberayFeatureGates = {}, kueueFeatureGates = {}, kubeflow = false } = options;
    const cluster = await startApiServer(await Certificates.generate(KUEUE_DNS_NAMES), admissionPlugins);
    await storeKueueCertificate(cluster);
    await installDefinitions(cluster.api, await readDefinitions('kuberay', 'config/crd/bases'));
    if (kubeflow) await installDefinitions(cluster.api, await kubeflowDefinitions());
    const operators = [JOBSET, LEADER_WORKER_SET, kueue(kubeflow, kueueFeatureGates)];
    const starters = await Promise.all(operators.map((operator) => installOperator(cluster, operator)));
    await Promise.all([
      ...starters.map((start) => start()),
      startKubeRay(cluster, kuberayFeatureGates),
      startControllers(cluster),
    ]);
    return new ControlPlane(cluster, await Sweeper.remember(cluster.api));
  }

  readonly api: Api;
  /** The path of an administrator's kubeconfig. */
  readonly kubeconfig: string;
  readonly kubelet: Kubelet;
  /** The running programs, for their logs. */
  readonly daemons: ReadonlyMap<Program | 'etcd', Daemon>;
  /** Points kubectl, and whatever runs it, at this control plane. */
  readonly env: Readonly<Record<string, string>>;

  private constructor(
    cluster: Cluster,
    private readonly sweeper: Sweeper,
  ) {
    this.api = cluster.api;
    this.kubeconfig = cluster.kubeconfig;
    this.daemons = cluster.daemons;
    this.kubelet = new Kubelet(cluster.api);
    this.env = { KUBECONFIG: cluster.kubeconfig, KUBECACHEDIR: scratchFolder() };
  }

  async kubectl(args: readonly string[], input?: string): Promise<CommandResult> {
    return execute(await program('kubectl'), args, { env: this.env, input });
  }

  /** Applies objects, Nodes among them, and tells what became of each, in the order given. */
  async observe(objects: readonly Reference[], options: ObserveOptions = {}): Promise<Observation[]> {
    const start = new Date();
    const observations = await observe(this.api, objects, options);
    // With a part missing, the outcomes would mean nothing.
    for (const part of [this.kubelet, ...this.daemons.values()]) part.assertRunning();
    return observations.map((each) =>
      each.outcome === 'undecided' ? { ...each, ...this.fromLogs(each, start) } : each,
    );
  }

  private fromLogs({ object, workloads }: Observation, since: Date): Partial<Verdict> {
    const errorOf = (name: Program, subjects: readonly Reference[]): string | undefined => {
      const log = this.daemons.get(name)?.log() ?? '';
      return subjects.map((subject) => lastingError(log, subject, since)).find(Boolean);
    };
    const ofKueue = errorOf('kueue', [object, ...workloads]);
    if (ofKueue) return { outcome: workloads.length > 0 ? 'not-admitted' : 'not-queued', message: ofKueue };
    // KubeRay also fails for want of a Ray to talk to, so its error is no verdict.
    const ofKubeRay = errorOf('kuberay', [object]);
    return ofKubeRay ? { message: ofKubeRay } : {};
  }

  /**
   * Removes what scenarios have made, whichever client they used, apart from namespaces, CRDs and webhooks.
   * Naming the kinds to look for makes it much quicker.
   */
  async reset(kinds?: ReadonlySet<string>): Promise<void> {
    await this.sweeper.sweep(kinds);
    this.kubelet.startsPods = true;
  }

  async stop(): Promise<void> {
    await Promise.all([...this.daemons.values()].map((daemon) => daemon.stop()));
  }
}
