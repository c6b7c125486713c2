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
  private readonly submitter: Submitter;
  private readonly runtimeEnv?: object;
  private readonly jobPatch: Patch<RayJobSpec>;

  protected constructor(
    scope: Construct,
    id: string,
    private readonly jobProps: RayJobChartBaseProps,
    patch: Patch<RayJobSpec> = {},
  ) {
    const site = PropSite.of(scope, id);
    const props = checkedJobProps(jobProps, site);
    const submitter = new Submitter(props.submitter ?? {}, site.at('submitter'));
    const runtimeEnv = props.runtimeEnv && renderRuntimeEnv(props.runtimeEnv, site.at('runtimeEnv'));
    const { rayClusterSpec, ...jobPatch } = patch;
    super(scope, id, props, rayClusterSpec ?? undefined);
    this.submitter = submitter;
    this.runtimeEnv = runtimeEnv;
    this.jobPatch = jobPatch;
    enlist(this, { validate: () => this.renderJobSpec() });
  }

  /** @internal */
  protected get existingCluster(): string | undefined {
    const { cluster } = this.jobProps;
    return typeof cluster === 'object' ? cluster.name : cluster;
  }

  /** @internal */
  protected renderJobSpec(): RayJobSpec {
    const { jobProps: props, existingCluster } = this;
    const { submissionMode, deletionRules, submitter: { backoffLimit } = {} } = props;
    this.checkJob();
    const hasSubmitterPod = (submissionMode ?? 'K8sJobMode') === 'K8sJobMode';
    const derived: RayJobSpec = {
      ...this.renderSubmission(),
      submissionMode,
      submitterConfig: backoffLimit === undefined ? undefined : { backoffLimit },
      submitterPodTemplate: hasSubmitterPod
        ? this.submitter.render(this.headTemplate(), { [SUBMITTER_LABEL]: this.ownerLabel }, this.queue)
        : undefined,
      activeDeadlineSeconds: props.activeDeadlineSeconds,
      preRunningDeadlineSeconds: props.preRunningDeadlineSeconds,
      backoffLimit: props.backoffLimit,
      ttlSecondsAfterFinished: props.ttlSecondsAfterFinished,
      deletionStrategy: deletionRules && { deletionRules },
      ...(existingCluster === undefined
        ? { rayClusterSpec: this.renderClusterSpec(), shutdownAfterJobFinishes: shutsDown(props) }
        : { clusterSelector: { 'ray.io/cluster': existingCluster } }),
    };
    return applyPatches(derived, this.jobPatch);
  }

  private renderSubmission(): RayJobSpec {
    const {
      entrypoint,
      entrypointResources: { cpu, gpus, rayResources } = {},
      jobMetadata,
      submissionMode,
    } = this.jobProps;
    const hasSubmitter = submissionMode !== 'HTTPMode';
    const literal = hasSubmitter ? keepLiteral : (text: string): string => text;
    return {
      entrypoint: entrypoint && renderEntrypoint(entrypoint, hasSubmitter),
      entrypointNumCpus: cpu,
      entrypointNumGpus: gpus,
      entrypointResources: rayResources && literal(JSON.stringify(rayResources)),
      runtimeEnvYAML: this.runtimeEnv && embeddedYaml(this.runtimeEnv, literal),
      metadata: jobMetadata && (JSON.parse(literal(JSON.stringify(jobMetadata))) as Record<string, string>),
    };
  }

  private checkJob(): void {
    const { jobProps: props, site, versions } = this;
    if (props.submissionMode === 'SidecarMode') versions.require({ kuberay: '1.5' }, site.at('submissionMode'));
    if (props.deletionRules) versions.require({ kuberay: '1.5' }, site.at('deletionRules'));
    if (props.preRunningDeadlineSeconds) versions.require({ kuberay: '1.6' }, site.at('preRunningDeadlineSeconds'));
    if (props.cluster !== undefined && this.groups().length > 0) {
      throw site.at('cluster').error("leaves the job's own worker groups unused", 'move them to that cluster');
    }
  }

  /** For a cluster that the App does not hold, the default head stands in. */
  private headTemplate(): PodTemplateSpec {
    const { cluster } = this.jobProps;
    const chart =
      typeof cluster === 'string'
        ? RenderPass.run(this, (pass) => clustersByName(pass).get(`${this.namespace}/${cluster}`)?.[0])
        : cluster;
    return (chart ?? this).renderClusterSpec().headGroupSpec.template;
  }
}
