import type { RayClusterSpec } from '../../imports/types';
import { DEFAULT_PORTS } from '../../scheduling/kuberay/services';
import { rayContainerOf } from '../ray/features/head-ports';

/** Where the autoscaler and the dashboard serve their metrics. KubeRay declares neither. */
export const HEAD_METRICS_PORTS = { 'as-metrics': 44217, 'dash-metrics': 44227 };

const PORT_PARAMS = {
  'gcs-server': 'port',
  dashboard: 'dashboard-port',
  client: 'ray-client-server-port',
  metrics: 'metrics-export-port',
};

/** The ports that the head listens on, by name. */
export function headPortsOf(spec: RayClusterSpec): Map<string, number> {
  const ports = new Map(Object.entries({ ...DEFAULT_PORTS, ...HEAD_METRICS_PORTS }));
  for (const { name, containerPort } of rayContainerOf(spec)?.ports ?? []) if (name) ports.set(name, containerPort);
  for (const [name, param] of Object.entries(PORT_PARAMS)) {
    const port = Number(spec.headGroupSpec.rayStartParams?.[param]);
    if (port > 0) ports.set(name, port);
  }
  return ports;
}
