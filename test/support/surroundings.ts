import { App } from 'cdk8s';
import type { RayClusterChartProps } from '../../src';
import { renderApp } from '../../src/constructs/synth/render-app';
import { selectorMatches } from '../../src/scheduling/model/labels';
import { rayCluster } from './constructs';

/** The rendered objects of one kind. */
export function objectsOf(app: App, kind: string): any[] {
  return renderApp(app).objects.filter((object) => object.kind === kind);
}

/** An App with the cluster `ml/demo`. */
export function appWith(props: Partial<RayClusterChartProps>) {
  const app = new App();
  rayCluster(app, { namespace: 'ml', ...props });
  return app;
}

/** The variables of the Ray container: the head's, then each group's. */
export function rayEnvs(cluster: any) {
  return [cluster.spec.headGroupSpec, ...cluster.spec.workerGroupSpecs].map(({ template }) =>
    Object.fromEntries((template.spec.containers[0].env ?? []).map(({ name, value }: any) => [name, value])),
  );
}

/** Whether a NetworkPolicy lets a pod in on a port. */
export function reaches(
  policy: any,
  pod: { namespace: string; labels: Record<string, string> },
  port: number,
): boolean {
  const isFrom = ({ ipBlock, namespaceSelector, podSelector = {} }: any) =>
    !ipBlock &&
    selectorMatches(podSelector, pod.labels) &&
    (namespaceSelector
      ? selectorMatches(namespaceSelector, { 'kubernetes.io/metadata.name': pod.namespace })
      : pod.namespace === policy.metadata.namespace);
  return policy.spec.ingress.some(
    ({ from, ports }: any) => from.some(isFrom) && (ports?.some((each: any) => each.port === port) ?? true),
  );
}
