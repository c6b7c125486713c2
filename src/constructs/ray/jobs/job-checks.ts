import type { PropSite } from '../../props/props-error';
import { type RayChartProps, rayChartShape } from '../ray-chart-props';
import type { RayJobChartBaseProps } from './job-props';

/** The chart's props that mean something to a job with no cluster of its own. */
const WITHOUT_CLUSTER = new Set(['rayVersion', 'name', 'namespace', 'labels', 'annotations', 'resourceQuota']);
const CLUSTER_ONLY = [
  ...Object.keys(rayChartShape).filter((prop) => !WITHOUT_CLUSTER.has(prop)),
  ...['backoffLimit', 'shutdownAfterJobFinishes', 'ttlSecondsAfterFinished'],
] as (keyof RayJobChartBaseProps)[];
const SUBMITTED = ['entrypoint', 'entrypointResources', 'runtimeEnv', 'jobMetadata'] as const;

export function shutsDown({ cluster, shutdownAfterJobFinishes, deletionRules }: RayJobChartBaseProps): boolean {
  return cluster === undefined && (shutdownAfterJobFinishes ?? deletionRules === undefined);
}

/** Refuses props that conflict, and fills in those that follow from an existing cluster. */
export function checkedJobProps<Props extends RayJobChartBaseProps>(
  props: Props,
  site: PropSite,
): Props & RayChartProps {
  checkSubmission(props, site);
  checkExistingCluster(props, site);
  checkCleanUp(props, site);
  const chart = typeof props.cluster === 'object' ? props.cluster : undefined;
  for (const prop of ['namespace', 'rayVersion'] as const) {
    if (chart?.[prop] !== undefined && (props[prop] ?? chart[prop]) !== chart[prop]) {
      throw site.at(prop).error(`is \`${props[prop]}\`, but that of \`cluster\` is \`${chart[prop]}\``, 'leave it out');
    }
  }
  const { rayVersion = chart?.rayVersion, namespace = chart?.namespace } = props;
  if (rayVersion === undefined)
    throw site.at('rayVersion').error('is required', "give a Ray release, such as '2.56.0'");
  return { ...props, rayVersion, namespace };
}

function checkSubmission(props: RayJobChartBaseProps, site: PropSite): void {
  const { submissionMode = 'K8sJobMode' } = props;
  const isInteractive = submissionMode === 'InteractiveMode';
  if (!isInteractive && props.entrypoint === undefined) {
    throw site.at('entrypoint').error('is required', "give the command to run, such as `['python', 'train.py']`");
  }
  const unread = [
    ...(submissionMode === 'K8sJobMode' ? [] : ['submitter' as const]),
    ...(isInteractive ? SUBMITTED : []),
  ];
  const given = unread.find((prop) => props[prop] !== undefined);
  if (given)
    throw site.at(given).error(`has no effect in \`${submissionMode}\``, 'leave it out, or change `submissionMode`');
}

function checkExistingCluster(props: RayJobChartBaseProps, site: PropSite): void {
  if (props.cluster === undefined) return;
  const given = [...CLUSTER_ONLY, 'deletionRules' as const].find((prop) => props[prop] !== undefined);
  if (given === undefined) return;
  const help = 'set it on that cluster, in `submitter` or in `runtimeEnv`; or leave out `cluster`';
  throw site.at(given).error('does not apply to a job on an existing cluster', help);
}

function checkCleanUp(props: RayJobChartBaseProps, site: PropSite): void {
  site.atMostOne(props, 'deletionRules', 'ttlSecondsAfterFinished');
  if (props.queue === undefined || shutsDown(props)) return;
  throw site
    .at(props.deletionRules ? 'deletionRules' : 'shutdownAfterJobFinishes')
    .error('cannot be used under a queue, since Kueue takes only jobs that shut down', 'use `ttlSecondsAfterFinished`');
}
