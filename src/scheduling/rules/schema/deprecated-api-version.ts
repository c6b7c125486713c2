import { rayCluster } from '../examples';
import { defineRule } from '../rule';

export const deprecatedApiVersion = defineRule({
  id: 'deprecated-api-version',
  severity: 'warning',
  stage: 'schema',
  summary: 'The object uses `ray.io/v1alpha1`, which is deprecated.',
  explanation:
    'KubeRay still serves `ray.io/v1alpha1`, but adds no fields to it, and the API server prints a warning on ' +
    'each use. `ray.io/v1` takes the same spec.',
  example: () => {
    const cluster = rayCluster({ head: { group: { rayStartParams: {} } }, workers: [] });
    return { bad: [{ ...cluster, apiVersion: 'ray.io/v1alpha1' }], good: [cluster] };
  },
  check: (scope) =>
    scope
      .all('RayCluster', 'RayJob', 'RayService')
      .filter(({ apiVersion }) => apiVersion === 'ray.io/v1alpha1')
      .map(({ root }) => ({
        at: root.at('apiVersion'),
        message: '`ray.io/v1alpha1` is deprecated',
        help: 'use `ray.io/v1`',
      })),
});
