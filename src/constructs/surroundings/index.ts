import { z } from 'zod';
import type { PodEnvironmentProps } from '../pods/environment';
import { PropsError, type PropSite } from '../props/props-error';
import { codeOnly, type Shape, strictProps } from '../props/schemas';
import { addDashboardIngress, type DashboardIngressOptions, dashboardIngressSchema } from './dashboard-ingress';
import { MlflowServer, type MlflowServerProps, mlflowServerShape } from './mlflow';
import {
  addPodMonitors,
  type GrafanaOptions,
  grafanaSchema,
  grafanaVariables,
  type PodMonitorOptions,
  podMonitorsSchema,
} from './monitoring';
import { addNetworkPolicy } from './network-policy';
import { type NetworkPolicyOptions, networkPolicySchema } from './network-policy-props';
import { addResourceQuota, type ResourceQuotaOptions, resourceQuotaSchema } from './resource-quota';
import { optionsOf, type Subject } from './subject';
import { httpUrl, rayVariables } from './variables';

/** What may stand around the cluster of a Ray chart. */
export interface SurroundingsProps {
  /** Opens the dashboard to the outside. @default - no Ingress */
  readonly dashboardIngress?: DashboardIngressOptions;
  /** Has Prometheus scrape the head, the autoscaler, the dashboard and the workers. @default false */
  readonly podMonitors?: boolean | PodMonitorOptions;
  /** Shows Grafana's charts in the dashboard. @default - it shows none */
  readonly grafana?: GrafanaOptions;
  /** Shuts the Ray pods to all but those who need them. @default false */
  readonly networkPolicy?: boolean | NetworkPolicyOptions;
  /** Limits what the chart's namespace may request. @default false */
  readonly resourceQuota?: boolean | ResourceQuotaOptions;
  /**
   * Sets `MLFLOW_TRACKING_URI` in every Ray pod: to an `MlflowServer`'s address, to an address that is given, or, for
   * `true` or a server's props, to that of a server of the chart's own, beside the head. @default false
   */
  readonly mlflow?: boolean | string | MlflowServer | MlflowServerProps;
}

export const surroundingsShape: Shape<SurroundingsProps> = {
  dashboardIngress: dashboardIngressSchema.optional(),
  podMonitors: podMonitorsSchema,
  grafana: grafanaSchema.optional(),
  networkPolicy: networkPolicySchema,
  resourceQuota: resourceQuotaSchema,
  mlflow: z
    .union(
      [
        z.boolean(),
        httpUrl,
        codeOnly<MlflowServer>((value) => value instanceof MlflowServer),
        strictProps(mlflowServerShape),
      ],
      "give `true`, a server's props, an `MlflowServer`, or an address that starts with 'http://' or 'https://'",
    )
    .optional(),
};

/** Adds the objects that the props ask for to the chart, and their settings to its cluster. */
export function surround(subject: Subject, props: SurroundingsProps & PodEnvironmentProps, site: PropSite): void {
  const { dashboardIngress, grafana, env = {} } = props;
  const monitors = optionsOf(props.podMonitors);
  const policy = optionsOf(props.networkPolicy);
  const quota = optionsOf(props.resourceQuota);
  const trackingUri = trackingUriOf(subject, props.mlflow, site.at('mlflow'));

  if (dashboardIngress) addDashboardIngress(subject, dashboardIngress, site.at('dashboardIngress'));
  if (monitors) addPodMonitors(subject, monitors);
  if (policy) addNetworkPolicy(subject, policy, dashboardIngress !== undefined, site.at('networkPolicy'));
  if (quota) addResourceQuota(subject, quota, site.at('resourceQuota'));
  if (grafana) subject.addFeature(rayVariables('head', grafanaVariables(grafana), env, site.at('grafana')));
  if (trackingUri)
    subject.addFeature(rayVariables('all', { MLFLOW_TRACKING_URI: trackingUri }, env, site.at('mlflow')));
}

function trackingUriOf(
  { chart, name, head }: Subject,
  setting: SurroundingsProps['mlflow'],
  site: PropSite,
): string | undefined {
  if (typeof setting === 'string') return setting;
  if (setting instanceof MlflowServer) {
    if (setting.namespace !== undefined || chart.namespace === undefined) return setting.trackingUri;
    throw site.error('is a server whose namespace is not known', 'give the server, or its chart, a `namespace`');
  }
  const props = optionsOf(setting);
  if (props === undefined) return undefined;
  const create = (): MlflowServer =>
    new MlflowServer(chart, 'Mlflow', { ...head.beside(props), name: props.name ?? `${name}-mlflow` });
  return reportedAt(site, create).trackingUri;
}

/** Has the faults of a construct that a prop stands for point into that prop, where the user wrote them. */
function reportedAt<T>(site: PropSite, create: () => T): T {
  try {
    return create();
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
    throw new PropsError(error.issues.map(({ path, message, help }) => site.at(...path).issue(message, help)));
  }
}
