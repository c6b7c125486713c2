import { DEFAULT_SCALAR_STYLE_RULES, dump, SCALAR_STYLE, type ScalarStyleRule } from 'js-yaml';
import type { KubernetesObject } from '../scheduling/model/manifest';
import { resolvePlain } from '../scheduling/yaml/scalars';

/** What others name comes before them. Kinds that are not listed go at the `*`. */
const APPLY_ORDER = [
  ...['Namespace', 'ResourceQuota', 'NetworkPolicy', 'ServiceAccount', 'Role', 'RoleBinding', 'Secret', 'ConfigMap'],
  ...['PersistentVolumeClaim', 'NodePool', 'Topology', 'ResourceFlavor', 'WorkloadPriorityClass', 'ClusterQueue'],
  ...['LocalQueue', '*', 'RayCluster', 'RayService', 'RayJob', 'RayCronJob'],
];

function rankOf({ kind }: KubernetesObject): number {
  return APPLY_ORDER.indexOf(kind !== undefined && APPLY_ORDER.includes(kind) ? kind : '*');
}

/** kubectl takes more for numbers than any js-yaml schema does, and more for line breaks. Bare braces pass for Helm's. */
const quoteForKubectl: ScalarStyleRule = (layout) => {
  const { tag, value } = layout.node;
  if (!tag.endsWith(':str')) return;
  if (resolvePlain(value) !== value || /[\u0085\u2028\u2029]|^.*\{\{.*$/.test(value))
    layout.style = SCALAR_STYLE.DOUBLE_QUOTED;
};

/** The objects as YAML for `kubectl apply -f -`. */
export function formatManifests(objects: readonly KubernetesObject[]): string {
  const scalarStyleRules = [quoteForKubectl, ...Object.values(DEFAULT_SCALAR_STYLE_RULES)];
  return objects
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map((object) => dump(object, { noRefs: true, lineWidth: -1, quoteStyle: 'double', scalarStyleRules }))
    .join('---\n');
}
