import type { ApiObject } from 'cdk8s';
import type { Construct } from 'constructs';
import { z } from 'zod';
import { KubeRayService } from '../../imports/objects';
import type { ClusterUpgradeOptions, RayServiceSpec, RayServiceUpgradeStrategy } from '../../imports/types';
import { parseProps } from '../props/parse-props';
import { applyPatches, type Patch } from '../props/patch';
import { PropSite } from '../props/props-error';
import { count, raw, strictProps, text } from '../props/schemas';
import { enlist } from '../synth/hook';
import { lazily } from '../synth/lazily';
import { checkSuspend } from './lifecycle';
import { RayChart } from './ray-chart';
import { type RayChartProps, rayChartShape } from './ray-chart-props';
import { embeddedYaml } from './runtime-env';
import { applicationSchema, renderApplications, type ServeApplication } from './serve/applications';

/** An upgrade that moves capacity and traffic in steps. It needs the Gateway API and an autoscaling group. */
export interface IncrementalUpgradeOptions {
  /** The GatewayClass that splits the traffic. */
  readonly gatewayClassName: string;
  /** How much capacity the new cluster gains at a time. @default 100 */
  readonly maxSurgePercent?: number;
  /** How much traffic moves at a time. @default - 10, or `maxSurgePercent` if that is less */
  readonly stepSizePercent?: number;
  /** The time between moves of traffic. @default 30 */
  readonly intervalSeconds?: number;
}

/** Props of `RayServiceChart`. */
export interface RayServiceChartProps extends RayChartProps {
  /** What it serves. A change here is applied to the running cluster. */
  readonly applications: readonly ServeApplication[];
  /** Merged into Serve's config in its own spelling, such as `{ http_options }`. @default - only the applications */
  readonly serveConfig?: Readonly<Record<string, unknown>>;
  /** What a change to the cluster does. `NewCluster` needs room for two. @default 'NewCluster' */
  readonly upgradeStrategy?: 'NewCluster' | 'None' | IncrementalUpgradeOptions;
  /** How long the old cluster stays after an upgrade. It needs KubeRay 1.5. @default 60 */
  readonly rayClusterDeletionDelaySeconds?: number;
  /** Whether requests go to workers alone. @default false */
  readonly excludeHeadPodFromServeSvc?: boolean;
  /** Deletes its clusters until it is `false` again. It needs KubeRay 1.7. @default - the field is not written */
  readonly suspend?: boolean;
  /** Merged last into the RayService's spec. @default - the spec is left as derived */
  readonly spec?: Patch<RayServiceSpec>;
}

const incrementalUpgrade = strictProps<IncrementalUpgradeOptions>({
  gatewayClassName: text,
  maxSurgePercent: count(1).max(100).optional(),
  stepSizePercent: count(1).max(100).optional(),
  intervalSeconds: count(1).optional(),
});

export const rayServiceChartSchema = strictProps<RayServiceChartProps>({
  ...rayChartShape,
  applications: z.array(applicationSchema).min(1),
  serveConfig: raw<Record<string, unknown>>().optional(),
  upgradeStrategy: z
    .union([z.enum(['NewCluster', 'None']), incrementalUpgrade], "give 'NewCluster', 'None' or `{ gatewayClassName }`")
    .optional(),
  rayClusterDeletionDelaySeconds: count().optional(),
  excludeHeadPodFromServeSvc: z.boolean().optional(),
  suspend: z.boolean().optional(),
  spec: raw<Patch<RayServiceSpec>>().optional(),
});

/** A RayService: Serve applications on a cluster that is replaced without downtime. Add worker groups in its scope. */
export class RayServiceChart extends RayChart {
  /** The RayService, for a `JsonPatch`. */
  readonly apiObject: ApiObject;
  readonly #props: RayServiceChartProps;

  constructor(scope: Construct, id: string, props: RayServiceChartProps) {
    const site = PropSite.of(scope, id);
    const parsed = parseProps(rayServiceChartSchema, props, site);
    checkSuspend(parsed, site);
    if (parsed.queue && parsed.upgradeStrategy === 'None') {
      const message =
        'could leave a queued service suspended for good, since admission takes effect through a new cluster';
      throw site.at('upgradeStrategy').error(message, 'leave it out');
    }
    const applications = renderApplications(parsed.applications, site.at('applications'));
    const { rayClusterConfig, ...patch } = parsed.spec ?? {};
    super(scope, id, parsed, rayClusterConfig ?? undefined);
    this.#props = parsed;

    const { suspend, rayClusterDeletionDelaySeconds, excludeHeadPodFromServeSvc } = parsed;
    const own = {
      serveConfigV2: embeddedYaml(applyPatches<object>({ applications }, parsed.serveConfig)),
      upgradeStrategy: renderUpgradeStrategy(parsed.upgradeStrategy),
      rayClusterDeletionDelaySeconds,
      excludeHeadPodFromServeSvc,
      suspend,
    };
    const spec = lazily(() =>
      applyPatches<RayServiceSpec>({ ...own, rayClusterConfig: this._renderClusterSpec() }, patch),
    );
    this.apiObject = this._createObject((metadata) => new KubeRayService(this, 'Resource', { metadata, spec }));
    enlist(this, { validate: () => this.#checkService() });
  }

  /** The dashboard's address within the Kubernetes cluster. It follows upgrades. */
  get dashboardAddress(): string {
    return this._addressOf('dashboard', `${this.name}-head-svc`);
  }

  /** The address for `ray.init`. It follows upgrades. */
  get clientAddress(): string {
    return this._addressOf('client', `${this.name}-head-svc`);
  }

  /** The applications' address within the Kubernetes cluster. Under incremental upgrades there is none, and it throws. */
  get serveAddress(): string {
    if (typeof this.#props.upgradeStrategy === 'object') {
      const help = `use the address in the status of the Gateway \`${this.name}-gateway\``;
      throw this._site.at('upgradeStrategy').error('leaves no lasting Serve Service', help);
    }
    return this._addressOf('serve', this.#props.spec?.serveService?.metadata?.name ?? `${this.name}-serve-svc`);
  }

  #checkService(): void {
    const { _site: site, _versions: versions } = this;
    const props = this.#props;
    if (typeof props.upgradeStrategy === 'object') {
      const at = site.at('upgradeStrategy');
      versions.require({ kuberay: '1.5' }, at);
      if (!this._renderClusterSpec().enableInTreeAutoscaling) {
        throw at.error('is incremental, which needs the autoscaler', 'give a group `replicas: { min, max }`');
      }
    }
    if (props.suspend !== undefined) versions.require({ kuberay: '1.7' }, site.at('suspend'));
    if (props.rayClusterDeletionDelaySeconds !== undefined) {
      versions.require({ kuberay: '1.5' }, site.at('rayClusterDeletionDelaySeconds'));
    }
  }
}

function renderUpgradeStrategy(
  strategy: RayServiceChartProps['upgradeStrategy'],
): RayServiceUpgradeStrategy | undefined {
  if (typeof strategy !== 'object') return strategy && { type: strategy };
  const { stepSizePercent = Math.min(10, strategy.maxSurgePercent ?? 100), intervalSeconds = 30 } = strategy;
  const clusterUpgradeOptions: ClusterUpgradeOptions = { ...strategy, stepSizePercent, intervalSeconds };
  return { type: 'NewClusterWithIncrementalUpgrade', clusterUpgradeOptions };
}
