import type { ServicePort } from '../../imports/types';
import type { Ingress, Service } from '../model/builtin-kinds';
import type { Field } from '../model/field';
import { type Labels, selectorMatches } from '../model/labels';
import type { Manifest } from '../model/manifest';
import { groupBy, memoize } from '../model/memoize';
import { podLabels } from '../readers/ray/pods';
import type { Scope } from '../scope';
import type { RayClusterView } from './cluster';
import { headServiceNames, headServiceOf, listeningPort, targetOf } from './services';

/** A way in from outside the Kubernetes cluster. */
export interface Exposure {
  readonly at: Field;
  /** A phrase: ``a `LoadBalancer` Service``. */
  readonly way: string;
}

/** A Service in front of the head, with those of its ports that lead to the dashboard. */
interface Route {
  readonly names: readonly string[];
  readonly type: Field<string | undefined>;
  readonly ports: readonly ServicePort[];
}

/** The annotations by which common ingress controllers put a login in front of a backend. */
const LOGIN_ANNOTATION = /\/(auth-(url|type|secret|signin|tls-secret)|basic-auth-secret|jwt-key)$/;

export function dashboardExposures(cluster: RayClusterView, scope: Scope): Exposure[] {
  const { manifest, head, annotations } = cluster;
  const routes = routesTo(cluster, scope);
  const ownIngress = head.spec.value.enableIngress && !asksForLogin(annotations.value);
  return [
    ...routes
      .filter(({ type }) => type.value === 'LoadBalancer' || type.value === 'NodePort')
      .map(({ type }) => ({ at: type, way: `a \`${type.value}\` Service` })),
    ...(ownIngress ? [{ at: head.spec.get('enableIngress'), way: '`enableIngress`' }] : []),
    ...routes.flatMap((route) => ingressesTo(route, manifest.namespace, scope)),
  ];
}

function routesTo(cluster: RayClusterView, scope: Scope): Route[] {
  const dashboard = listeningPort(cluster, 'dashboard-port');
  const toDashboard = (ports: readonly ServicePort[] = []): ServicePort[] =>
    ports.filter((port) => dashboard !== undefined && targetOf(port, cluster) === dashboard);
  const generated = headServiceOf(cluster);
  const declared = servicesSelectingHead(cluster, scope).map(({ name, root, body }) => ({
    names: [name],
    type: root.get('spec').get('type'),
    ports: toDashboard(body.spec?.ports),
  }));
  const own = { names: headServiceNames(cluster), type: generated.type, ports: toDashboard(generated.ports) };
  return [own, ...declared].filter(({ ports }) => ports.length > 0);
}

/** Services by namespace and one label that they select, so that a head meets only those that might match it. */
const servicesByLabel = memoize((scope: Scope) =>
  groupBy(scope.all('Service'), ({ namespace, body }) => {
    const selector = Object.entries(body.spec?.selector ?? {});
    const [key, value] = selector.find(([name]) => name === 'ray.io/cluster') ?? selector[0] ?? [];
    return `${namespace} ${key}=${value}`;
  }),
);

function servicesSelectingHead(cluster: RayClusterView, scope: Scope): Manifest<Service>[] {
  const index = servicesByLabel(scope);
  if (index.size === 0) return [];
  const labels = podLabels(cluster, cluster.head);
  return Object.entries(labels)
    .flatMap(([key, value]) => index.get(`${cluster.manifest.namespace} ${key}=${value}`) ?? [])
    .filter(({ body }) => selectorMatches({ matchLabels: body.spec?.selector }, labels));
}

function backendsOf({ root }: Manifest<Ingress>): Field[] {
  const spec = root.get('spec');
  const rules = spec.get('rules').items();
  const paths = rules.flatMap((rule) => rule.get('http').get('paths').items());
  return [spec.at('defaultBackend', 'service'), ...paths.map((path) => path.at('backend', 'service'))];
}

const openBackends = memoize((scope: Scope) => {
  const open = scope.all('Ingress').filter(({ annotations }) => !asksForLogin(annotations.value));
  return groupBy(open.flatMap(backendsOf), (at) => `${at.manifest.namespace}/${String(at.at('name').value)}`);
});

function ingressesTo({ names, ports }: Route, namespace: string, scope: Scope): Exposure[] {
  const leadsThere = (backend: Field): boolean =>
    ports.some(
      ({ name = '', port }) => backend.at('port', 'number').value === port || backend.at('port', 'name').value === name,
    );
  return names
    .flatMap((name) => openBackends(scope).get(`${namespace}/${name}`) ?? [])
    .filter(leadsThere)
    .map((at) => ({ at, way: `Ingress \`${at.manifest.name}\`` }));
}

function asksForLogin(annotations: Labels = {}): boolean {
  return Object.keys(annotations).some((key) => LOGIN_ANNOTATION.test(key));
}
