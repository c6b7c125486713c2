import { ApiObject } from 'cdk8s';
import { z } from 'zod';
import { count, strictProps, stringMap, text } from '../props/schemas';
import { withHeadPorts } from '../ray/features/head-ports';
import { HEAD_METRICS_PORTS } from './ports';
import { patchSpec, type SpecPatchProps, specPatchShape, type Subject, switchOr } from './subject';
import { httpUrl } from './variables';

/** Two PodMonitors for the Prometheus Operator, named `<name>-head` and `<name>-workers`. */
export interface PodMonitorOptions extends SpecPatchProps {
  /** The labels by which your Prometheus picks its monitors, such as `{ release: 'prometheus' }`. @default - none */
  readonly labels?: Readonly<Record<string, string>>;
  /** The time between scrapes. @default - Prometheus's own */
  readonly intervalSeconds?: number;
}

/** Where the dashboard finds its charts. */
export interface GrafanaOptions {
  /** Grafana's address, as the head reaches it. */
  readonly url: string;
  /** Prometheus's address, as the head reaches it. */
  readonly prometheusUrl: string;
  /** Grafana's address, as a user's browser reaches it. @default - `url` */
  readonly browserUrl?: string;
  /** The name of the Prometheus data source in Grafana. @default 'Prometheus' */
  readonly dataSource?: string;
  /** The Grafana organization that holds Ray's dashboards. @default 1 */
  readonly orgId?: number;
}

export const podMonitorsSchema = switchOr<PodMonitorOptions>({
  ...specPatchShape,
  labels: stringMap.optional(),
  intervalSeconds: count(1).optional(),
});

export const grafanaSchema = strictProps<GrafanaOptions>({
  url: httpUrl,
  prometheusUrl: httpUrl,
  browserUrl: httpUrl.optional(),
  dataSource: text.optional(),
  orgId: z.number().int().min(1).optional(),
});

/** Ray's Grafana dashboards tell clusters apart by this label. */
const CLUSTER_RELABELING = {
  action: 'replace',
  sourceLabels: ['__meta_kubernetes_pod_label_ray_io_cluster'],
  targetLabel: 'ray_io_cluster',
};

const MONITORS = [
  { id: 'HeadMonitor', suffix: 'head', nodeType: 'head', ports: ['metrics', ...Object.keys(HEAD_METRICS_PORTS)] },
  { id: 'WorkerMonitor', suffix: 'workers', nodeType: 'worker', ports: ['metrics'] },
];

export function addPodMonitors(subject: Subject, { labels, intervalSeconds, spec }: PodMonitorOptions): void {
  subject.addFeature({ finish: (cluster) => withHeadPorts(cluster, HEAD_METRICS_PORTS) });
  const interval = intervalSeconds === undefined ? undefined : `${intervalSeconds}s`;
  for (const { id, suffix, nodeType, ports } of MONITORS) {
    const monitor = new ApiObject(subject.chart, id, {
      apiVersion: 'monitoring.coreos.com/v1',
      kind: 'PodMonitor',
      metadata: { name: `${subject.name}-${suffix}`, labels },
      spec: {
        selector: { matchLabels: { ...subject.podSelector, 'ray.io/node-type': nodeType } },
        podMetricsEndpoints: ports.map((port) => ({ port, interval, relabelings: [CLUSTER_RELABELING] })),
      },
    });
    patchSpec(monitor, () => [spec]);
  }
}

export function grafanaVariables(options: GrafanaOptions): Record<string, string | undefined> {
  // The dashboard appends paths that start with a slash.
  const base = (url: string): string => url.replace(/\/$/, '');
  return {
    RAY_GRAFANA_HOST: base(options.url),
    RAY_GRAFANA_IFRAME_HOST: base(options.browserUrl ?? options.url),
    RAY_GRAFANA_ORG_ID: options.orgId?.toString(),
    RAY_PROMETHEUS_HOST: base(options.prometheusUrl),
    RAY_PROMETHEUS_NAME: options.dataSource,
  };
}
