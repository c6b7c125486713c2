import { rayClustersOf } from '../../kuberay/cluster';
import { didYouMean } from '../../model/spelling';
import { clusterNamedBy, taintsOf } from '../../ray/demands';
import { TAINT_LABEL_PREFIX, taintLabels, tolerates } from '../../ray/taints';
import type { RayToleration } from '../../model/demands';
import type { Field } from '../../model/field';
import { defineRule } from '../rule';
import { demandsExample } from './shared';

export const ineffectiveRayTaint = defineRule({
  id: 'ineffective-ray-taint',
  severity: 'warning',
  stage: 'ray',
  summary: 'A Ray taint has no value, or a toleration names a taint that no group has.',
  explanation: `A Ray taint is a label under \`${TAINT_LABEL_PREFIX}\`, and work avoids it with a selector that lists the
values to avoid. Ray's selectors cannot exclude an empty value. A toleration that matches no taint does nothing, and is
most often a misspelling.`,
  example: () =>
    demandsExample(
      { tasks: [{ name: 'parse', tolerations: [{ key: 'sopt' }] }] },
      { tasks: [{ name: 'parse', tolerations: [{ key: 'spot' }] }] },
      { workers: { group: { labels: taintLabels({ spot: 'true' }) } } },
    ),
  *check(scope) {
    for (const { spec } of rayClustersOf(scope).flatMap(({ groups }) => groups)) {
      for (const [key, value] of Object.entries(spec.value.labels ?? {})) {
        if (!key.startsWith(TAINT_LABEL_PREFIX) || value !== '') continue;
        yield {
          at: spec.at('labels', key),
          message: `the Ray taint \`${key}\` has no value, so no selector can avoid it`,
          help: 'give it one, such as "true"',
        };
      }
    }
    for (const document of scope.all('Demands')) {
      const cluster = clusterNamedBy(document, scope);
      if (!cluster) continue;
      const taints = taintsOf(cluster, scope).flatMap((each) => Object.entries(each));
      const work = ['tasks', 'actors', 'placementGroups'].flatMap((list) => document.root.at('spec', list).items());
      for (const at of work.flatMap((each) => each.at('tolerations').items()) as Field<RayToleration>[]) {
        if (taints.some(([key, value]) => tolerates(at.value, key, value))) continue;
        const keys = taints.map(([key]) => key);
        const near = keys.includes(at.value.key) ? 'list a value that a group has' : didYouMean(at.value.key, keys);
        yield {
          at,
          message: `the toleration of \`${at.value.key}\` matches no taint of \`${cluster.manifest.name}\``,
          help: near ?? 'remove it',
        };
      }
    }
  },
});
