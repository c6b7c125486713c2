import { isElastic } from '../../kueue/queue-name';
import type { Annotation, TopologyAnnotations } from '../../kueue/topology/request';
import type { Finding } from '../../model/finding';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { annotatedTemplates, refusedWithItsJob, shortName } from './annotated';
import { asking, RACK } from './examples';

export const conflictingTopologyAnnotations = defineRule({
  id: 'conflicting-topology-annotations',
  severity: 'error',
  stage: 'pod',
  summary: "A pod template combines topology annotations in a way that Kueue's webhook refuses.",
  explanation: `At most one of required, preferred and unconstrained may be present, whatever its value. A slice level and
a slice size go together, and neither goes with the layered annotation. A group name needs a required or preferred
level, and goes with no slices. An elastic batch Job can have neither a required nor a preferred level.

The webhook passes over a RayJob's submitter. That is a warning: its Job is refused later, where Kueue manages batch Jobs.`,
  example: () => ({
    bad: [rayCluster({ workers: asking({ required: RACK, preferred: RACK }) })],
    good: [rayCluster({ workers: asking({ required: RACK }) })],
  }),
  *check(scope) {
    for (const { workload, podSet, annotations } of annotatedTemplates(scope)) {
      const isElasticJob = workload.manifest.is('Job', 'CronJob') && isElastic(workload, scope);
      const conflict = firstConflict(annotations, isElasticJob);
      const isSubmitter = podSet.name === 'submitter' && workload.manifest.is('RayJob', 'RayCronJob');
      if (conflict) yield* isSubmitter ? refusedWithItsJob(conflict) : [conflict];
    }
  },
});

function present(...annotations: Annotation[]): Annotation[] {
  return annotations.filter(({ value }) => value !== undefined);
}

function firstConflict(annotations: TopologyAnnotations, isElasticJob: boolean): Finding | undefined {
  const { required, preferred, unconstrained, sliceLevel, sliceSize, layers, group } = annotations;
  const [mode, secondMode] = present(required, preferred, unconstrained);
  const [level] = present(required, preferred);
  const [slices, secondSlices] = present(layers, sliceLevel, sliceSize);
  const [grouping] = present(group);

  const name = (at: Annotation): string => shortName(annotations, at);
  const exclusion = (first: Annotation, at: Annotation): Finding => ({
    at,
    message: `${name(at)} cannot stand beside ${name(first)}`,
    help: 'keep one of the two',
  });
  const absence = (at: Annotation, partner: string): Finding => ({
    at,
    message: `${name(at)} needs ${partner} beside it`,
    help: `add ${partner}, or remove ${name(at)}`,
  });

  if (mode && secondMode) return exclusion(mode, secondMode);
  if (slices === layers && secondSlices) return exclusion(layers, secondSlices);
  if (grouping && slices) return exclusion(slices, grouping);
  if (slices === sliceLevel && !secondSlices) return absence(sliceLevel, name(sliceSize));
  if (slices === sliceSize) return absence(sliceSize, name(sliceLevel));
  if (grouping && !level) return absence(grouping, `${name(required)} or ${name(preferred)}`);
  if (level && isElasticJob) {
    const help = `use ${name(unconstrained)}, or do not make the Job elastic`;
    return { at: level, message: `an elastic Job cannot have ${name(level)}`, help };
  }
  return undefined;
}
