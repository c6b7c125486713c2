import { jobTemplatesOf, queueNameOf } from '../../kueue/queue-name';
import { topologyRequestOf } from '../../kueue/topology/request';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import type { Labels } from '../../model/labels';
import { collect } from '../../model/memoize';
import { closestSpelling } from '../../model/spelling';
import { TOPOLOGY_ANNOTATIONS, TOPOLOGY_PREFIX as PREFIX } from '../../model/topology';
import type { Workload } from '../../model/workload';
import { workloadsOf } from '../../readers';
import { QUEUED, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { annotatedPodSets } from './annotated';
import { asking, RACK, twoRacks } from './examples';

const KEYS: readonly string[] = Object.values(TOPOLOGY_ANNOTATIONS);

export const ignoredTopologyAnnotation = defineRule({
  id: 'ignored-topology-annotation',
  severity: 'warning',
  stage: 'advice',
  summary: 'A topology annotation has no effect where it stands.',
  explanation: `Kueue reads topology only from the annotations of a pod template, spelt exactly, and only for a workload
that is in a queue. Anywhere else it is accepted without a word, and the pods go wherever there is room.`,
  example: () => ({
    bad: [...twoRacks(), rayCluster({ metadata: { ...QUEUED, ...asking({ required: RACK }).metadata } })],
    good: [...twoRacks(), rayCluster({ metadata: QUEUED, workers: asking({ required: RACK }) })],
  }),
  *check(scope) {
    for (const workload of workloadsOf(scope)) yield* [...misplaced(workload), ...misspelt(workload)];

    const reported = new Set<Workload>();
    for (const { workload, podSet } of annotatedPodSets(scope)) {
      const request = topologyRequestOf(podSet);
      if (!request || reported.has(workload) || queueNameOf(workload, scope) !== undefined) continue;
      reported.add(workload);
      yield {
        at: request.at,
        message: `\`${podSet.name}\` asks for a topology, but the workload is in no queue`,
        help: 'put the workload in a queue whose flavor has that topology, or remove the annotation',
      };
    }
  },
});

function isTopologyKey(key: string): boolean {
  return KEYS.includes(key);
}

function entriesOf(metadata: Field, map: 'labels' | 'annotations'): [string, Field<string>][] {
  return (metadata.at(map) as Field<Labels | undefined>).entries();
}

function* misplaced({ manifest, podSets }: Workload): Iterable<Finding> {
  const { root } = manifest;

  const outside = [
    ...(manifest.is('Pod') ? [] : [root.at('metadata'), root.at('spec', 'jobTemplate', 'metadata')]),
    ...jobTemplatesOf(manifest),
  ];
  const labelled = [...outside, ...podSets.map(({ template }) => template.at('metadata'))];
  const strays = (metadata: Field, map: 'labels' | 'annotations'): [string, Field<string>][] =>
    Object.keys(metadata.at(map).value ?? {}).some(isTopologyKey) ? entriesOf(metadata, map) : [];
  const entries = [
    ...collect(outside, (metadata) => strays(metadata, 'annotations')),
    ...collect(labelled, (metadata) => strays(metadata, 'labels')),
  ];
  const [key, at] = entries.find(([name]) => isTopologyKey(name)) ?? [];
  if (at)
    yield {
      at,
      message: `Kueue does not read \`${key}\` here`,
      help: 'move it to the annotations of the pod template',
    };
}

function* misspelt({ podSets }: Workload): Iterable<Finding> {
  for (const [key, at] of collect(podSets, ({ template }) => entriesOf(template.at('metadata'), 'annotations'))) {
    if (!key.startsWith(PREFIX) || isTopologyKey(key)) continue;
    const meant = closestSpelling(
      key.slice(PREFIX.length),
      KEYS.map((known) => known.slice(PREFIX.length)),
    );
    if (meant) yield { at, message: `Kueue has no annotation \`${key}\``, help: `did you mean \`${PREFIX}${meant}\`?` };
  }
}
