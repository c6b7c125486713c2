import { listed } from '../../model/wording';
import { describeDemand, totalOf } from '../../ray/demands/demand';
import { mostPods } from '../../ray/demands/hosts';
import { type Verdict, verdictsOf } from '../../ray/demands/verdict';
import { rayNodeOf } from '../../ray/node';
import type { RayStart } from '../../ray/start';
import { TAINT_LABEL_PREFIX, taintLabels, taintsOfLabels } from '../../ray/taints';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { demands, ONE_GPU } from './shared';

function besideGpus(labels?: Readonly<Record<string, string>>): object[] {
  const workers = [{}, { limits: ONE_GPU, group: { groupName: 'gpu', labels } }];
  return [rayCluster({ workers }), demands({ tasks: [{ name: 'parse' }] })];
}

export const demandStraysOntoGpus = defineRule({
  id: 'demand-strays-onto-gpus',
  severity: 'warning',
  stage: 'advice',
  summary: 'Work that needs no GPU can run on GPU workers, although other groups could take it.',
  explanation: `Ray only prefers other nodes. When they are full, such work takes the CPUs that GPU work needs, keeps a GPU
pod from being removed, and can make the autoscaler start one. Give the group a Ray taint, which is a label under
\`${TAINT_LABEL_PREFIX}\`, and pass the selector that avoids it. A declared demand is taken to do so. A Serve deployment
or an entrypoint is reported only if the group has a taint and the work passes no such selector.`,
  example: () => ({ bad: besideGpus(), good: besideGpus(taintLabels({ gpu: 'true' })) }),
  *check(scope) {
    for (const verdict of verdictsOf(scope)) {
      const { demand } = verdict;
      const groups = strayTargets(verdict).map(({ group }) => group.name);
      if (groups.length === 0) continue;
      yield {
        at: demand.at,
        message: `${describeDemand(demand)} needs no GPU, but can run on the GPU workers of ${listed(groups)}`,
        help:
          demand.source === 'declared'
            ? `give the group a Ray taint (the label \`${TAINT_LABEL_PREFIX}gpu: "true"\`), or the demand a \`labelSelector\` that excludes it`
            : 'a taint keeps off only work that passes the selector: give it a `label_selector` that excludes the group',
      };
    }
  },
});

function strayTargets({ demand, hosts, obstacle }: Verdict): RayStart[] {
  const usable = hosts.map(({ start }) => start).filter(({ group }) => mostPods(group) > 0);
  const withGpus = usable.filter((start) => (rayNodeOf(start).resources.get('GPU') ?? 0) > 0);
  // With nowhere else to go, it is not straying.
  if (obstacle || totalOf(demand).has('GPU') || !totalOf(demand).has('CPU') || withGpus.length === usable.length)
    return [];
  const isTainted = ({ group }: RayStart): boolean =>
    Object.keys(taintsOfLabels(group.spec.value.labels ?? {})).length > 0;
  // A declared demand reaches a tainted group only by tolerating it. For the others, a taint shows what was meant.
  return withGpus.filter((start) => isTainted(start) !== (demand.source === 'declared'));
}
