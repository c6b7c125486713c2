import type { Construct } from 'constructs';
import type { PodTemplateSpec, RayJobSpec } from '../../../imports/types';
import { groupBy, memoize } from '../../../scheduling/model/memoize';
import { applyPatches, type Patch } from '../../props/patch';
import { PropSite } from '../../props/props-error';
import { enlist } from '../../synth/hook';
import { RenderPass } from '../../synth/render-pass';
import { RayChart } from '../ray-chart';
import { RayClusterChart } from '../ray-cluster-chart';
import { embeddedYaml, renderRuntimeEnv } from '../runtime-env';
import { checkedJobProps, shutsDown } from './job-checks';
import type { RayJobChartBaseProps } from './job-props';
import { keepLiteral, renderEntrypoint } from './submission';
import { Submitter } from './submitter';

const SUBMITTER_LABEL = 'rayfit/submitter-of';

const clustersByName = memoize((pass: RenderPass) =>
  groupBy(
    pass.constructs.filter((each) => each instanceof RayClusterChart),
    ({ namespace, name }) => `${namespace}/${name}`,
  ),
);

/** What `RayJobChart` and `RayCronJobChart` share. */
export abstract class RayJobChartBase extends RayChart {
  readonly #props: RayJobChartBaseProps;
  readonly #submitter: Submitter;
  readonly #runtimeEnv?: object;
  readonly #jobPatch: Patch<RayJobSpec>;

  /** @internal */
  protected constructor(scope: Construct, id: string, jobProps: RayJobChartBaseProps, patch: Patch<RayJobSpec> = {}) {
    const site = PropSite.of(scope, id);
    const props = checkedJobProps(jobProps, site);
    const submitter = new Submitter(props.submitter ?? {}, site.at('submitter'), props.queue);
    const runtimeEnv = props.runtimeEnv && renderRuntimeEnv(props.runtimeEnv, site.at('runtimeEnv'));
    const { rayClusterSpec, ...jobPatch } = patch;
    super(scope, id, props, rayClusterSpec ?? undefined);
    this.#props = jobProps;
    this.#submitter = submitter;
    this.#runtimeEnv = runtimeEnv;
    this.#jobPatch = jobPatch;
    enlist(this, { validate: () => this._renderJobSpec() });
  }

  /** @internal */
  protected _renderJobSpec(): RayJobSpec {
    const props = this.#props;
    const existingCluster = typeof props.cluster === 'object' ? props.cluster.name : props.cluster;
    const { submissionMode, deletionRules, submitter: { backoffLimit } = {} } = props;
    this.#checkJob();
    const hasSubmitterPod = (submissionMode ?? 'K8sJobMode') === 'K8sJobMode';
    const derived: RayJobSpec = {
      ...this.#renderSubmission(),
      submissionMode,
      submitterConfig: backoffLimit === undefined ? undefined : { backoffLimit },
      submitterPodTemplate: hasSubmitterPod
        ? this.#submitter.render(this.#headTemplate(), { [SUBMITTER_LABEL]: this._ownerLabel })
        : undefined,
      activeDeadlineSeconds: props.activeDeadlineSeconds,
      preRunningDeadlineSeconds: props.preRunningDeadlineSeconds,
      backoffLimit: props.backoffLimit,
      ttlSecondsAfterFinished: props.ttlSecondsAfterFinished,
      deletionStrategy: deletionRules && { deletionRules },
      ...(existingCluster === undefined
        ? { rayClusterSpec: this._renderClusterSpec(), shutdownAfterJobFinishes: shutsDown(props) }
        : { clusterSelector: { 'ray.io/cluster': existingCluster } }),
    };
    return applyPatches(derived, this.#jobPatch);
  }

  #renderSubmission(): RayJobSpec {
    const {
      entrypoint,
      entrypointResources: { cpu, gpus, rayResources } = {},
      jobMetadata,
      submissionMode,
    } = this.#props;
    const hasSubmitter = submissionMode !== 'HTTPMode';
    const literal = hasSubmitter ? keepLiteral : (text: string): string => text;
    return {
      entrypoint: entrypoint && renderEntrypoint(entrypoint, hasSubmitter),
      entrypointNumCpus: cpu,
      entrypointNumGpus: gpus,
      entrypointResources: rayResources && literal(JSON.stringify(rayResources)),
      runtimeEnvYAML: this.#runtimeEnv && embeddedYaml(this.#runtimeEnv, literal),
      metadata: jobMetadata && (JSON.parse(literal(JSON.stringify(jobMetadata))) as Record<string, string>),
    };
  }

  #checkJob(): void {
    const { _site: site, _versions: versions } = this;
    const props = this.#props;
    if (props.submissionMode === 'SidecarMode') versions.require({ kuberay: '1.5' }, site.at('submissionMode'));
    if (props.deletionRules) versions.require({ kuberay: '1.5' }, site.at('deletionRules'));
    if (props.preRunningDeadlineSeconds) versions.require({ kuberay: '1.6' }, site.at('preRunningDeadlineSeconds'));
    if (props.cluster !== undefined && this._groups().length > 0) {
      throw site.at('cluster').error("leaves the job's own worker groups unused", 'move them to that cluster');
    }
  }

  /** For a cluster that the App does not hold, the default head stands in. */
  #headTemplate(): PodTemplateSpec {
    const { cluster } = this.#props;
    const chart =
      typeof cluster === 'string'
        ? RenderPass.run(this, (pass) => clustersByName(pass).get(`${this.namespace}/${cluster}`)?.[0])
        : cluster;
    return (chart ?? this)._renderClusterSpec().headGroupSpec.template;
  }
}
