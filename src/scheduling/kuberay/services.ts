// The Services that KubeRay generates for a cluster.
import type { Service, ServicePort } from '../../imports/types';
import type { Field } from '../model/field';
import { entryOf } from '../model/labels';
import { memoize } from '../model/memoize';
import type { Target } from '../options';
import type { RayClusterView } from './cluster';
import { upgradesIncrementally } from './features';

export const SERVE_SERVICE_ANNOTATION = 'ray.io/enable-serve-service';
export const DEFAULT_PORTS = { 'gcs-server': 6379, dashboard: 8265, client: 10001, serve: 8000, metrics: 8080 };
const ALL_DEFAULTS = Object.entries(DEFAULT_PORTS).map(([name, port]) => ({ name, port }));

export interface GeneratedPort extends ServicePort {
  /** The container port or Service port that it comes from. Absent for one of the operator's defaults. */
  readonly at?: Field;
}

export interface GeneratedService {
  readonly role: 'head' | 'Serve';
  /** The user's `headService` or `serveService`, which the operator completes. */
  readonly custom?: Field<Service>;
  readonly type: Field<string>;
  readonly ports: readonly GeneratedPort[];
}

export const headServiceOf = memoize((cluster: RayClusterView): GeneratedService => {
  const custom = cluster.head.spec.get('headService').present();
  return { role: 'head', custom, type: typeOf(cluster, custom), ports: [...portsOf(custom), ...headPorts(cluster)] };
});

/** The Serve Service, if the object asks for one. It cannot be made if it has no port. */
export function serveServiceOf(cluster: RayClusterView, target: Target): GeneratedService | undefined {
  if (!cluster.service && !asksForServeService(cluster)) return undefined;
  const custom = upgradesIncrementally(cluster, target) ? undefined : cluster.service?.get('serveService').present();
  const own = portsOf(custom);
  const derived = servePortsOf(cluster, target);
  const [preferred, fallback] = target.kuberayAtLeast('1.6')
    ? [derived.map((port) => own.findLast(({ name }) => name === port.name) ?? port), own]
    : [derived, own.filter(({ name }) => name === 'serve').map(({ name, port, at }) => ({ name, port, at }))];
  return { role: 'Serve', custom, type: typeOf(cluster, custom), ports: preferred.length > 0 ? preferred : fallback };
}

/** The ports of `serveService` that the head's own Serve ports displace. */
export function droppedServePorts(cluster: RayClusterView, target: Target): GeneratedPort[] {
  const { custom, ports = [] } = serveServiceOf(cluster, target) ?? {};
  const isKept = (own: GeneratedPort): boolean =>
    ports.some(({ name, port }) => name === own.name && port === own.port);
  return ports.length === 0 ? [] : portsOf(custom).filter((own) => !isKept(own));
}

export function generatedServicesOf(cluster: RayClusterView, target: Target): GeneratedService[] {
  const serve = serveServiceOf(cluster, target);
  return serve ? [headServiceOf(cluster), serve] : [headServiceOf(cluster)];
}

export function asksForServeService({ annotations }: RayClusterView): boolean {
  return entryOf(annotations.value, SERVE_SERVICE_ANNOTATION) === 'true';
}

/** The head's ports that the operator takes for Serve's. */
export function servePortsOf(cluster: RayClusterView, target: Target): GeneratedPort[] {
  const pattern = target.kuberayAtLeast('1.6') ? /^serve(-|$)/ : /^serve$/;
  return headPorts(cluster).filter(({ name = '' }) => pattern.test(name));
}

/** Whether the head Service's name resolves to the pod itself, so that every port of the pod can be reached. */
export function isHeadless({ custom, type }: GeneratedService): boolean {
  return custom ? custom.value.spec?.clusterIP === 'None' : type.value === 'ClusterIP';
}

/** The names of the head Services that do not change from cluster to cluster. */
export function headServiceNames({ manifest, head }: RayClusterView): string[] {
  const own = head.spec.value.headService?.metadata?.name;
  const standard = `${manifest.name}-head-svc`;
  if (manifest.type === 'RayCluster') return [own || standard];
  return [...(own ? [own] : []), ...(manifest.type === 'RayCronJob' ? [] : [standard])];
}

/** The port that the head listens on. Undefined where only the shell will tell. */
export function listeningPort({ head }: RayClusterView, param: 'port' | 'dashboard-port'): number | undefined {
  const value = head.spec.value.rayStartParams?.[param];
  if (value === undefined) return DEFAULT_PORTS[param === 'port' ? 'gcs-server' : 'dashboard'];
  return /^\d+$/.test(value) ? Number(value) : undefined;
}

/** The pod's port that a Service port leads to. */
export function targetOf({ port, targetPort }: ServicePort, { head }: RayClusterView): number | undefined {
  if (!targetPort) return port;
  if (typeof targetPort === 'number') return targetPort;
  const ports = head.template.value.spec?.containers.flatMap((container) => container.ports ?? []);
  return ports?.find(({ name }) => name === targetPort)?.containerPort;
}

function typeOf({ head }: RayClusterView, custom: Field<Service> | undefined): Field<string> {
  const own = custom?.get('spec').get('type');
  const field = own?.value ? own : head.spec.get('serviceType');
  return field.holding(field.value || 'ClusterIP');
}

function portsOf(service: Field<Service> | undefined): GeneratedPort[] {
  const ports = service?.get('spec').get('ports').items() ?? [];
  return ports.map((at) => ({ ...at.value, at }));
}

function headPorts({ head }: RayClusterView): readonly GeneratedPort[] {
  if (!head.container.value?.ports?.length) return ALL_DEFAULTS;
  const byName = new Map<string, GeneratedPort>();
  for (const at of head.container.get('ports').items()) {
    const name = at.value.name || `${at.value.containerPort}-port`;
    byName.set(name, { name, port: at.value.containerPort, at });
  }
  const metrics = byName.has('metrics') ? [] : [{ name: 'metrics', port: DEFAULT_PORTS.metrics }];
  return [...metrics, ...byName.values()];
}
