import type { PodTemplateSpec } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Labels } from '../../model/labels';
import { assemble, type Part } from './assemble';
import { defineReader } from './define';
import { ORDINAL_LABELS, statefulPod } from './stateful-set';
import { built, GENERATED } from './template';

const PREFIX = 'leaderworkerset.sigs.k8s.io/';
export const SUBGROUP_EXCLUSIVE_ANNOTATION = `${PREFIX}subgroup-exclusive-topology`;
const EXCLUSIVE_ANNOTATIONS = [`${PREFIX}exclusive-topology`, SUBGROUP_EXCLUSIVE_ANNOTATION];

const GROUP_LABELS = ['group-index', 'group-key'].map((key) => PREFIX + key);
const POD_LABELS = ['worker-index', 'subgroup-index', 'subgroup-key'].map((key) => PREFIX + key);

/** Kueue admits each group on its own, so each is a copy. */
export const leaderWorkerSetReader = defineReader(['LeaderWorkerSet'], (set) => {
  const spec = set.root.get('spec');
  const group = spec.get('leaderWorkerTemplate');
  const { size = 1, volumeClaimTemplates } = group.value ?? {};
  const copies = spec.value?.replicas ?? 1;
  const labels: Labels = {
    [`${PREFIX}name`]: set.name,
    [`${PREFIX}template-revision-hash`]: GENERATED,
    [`${PREFIX}group-index`]: '0',
    [`${PREFIX}group-key`]: GENERATED,
  };
  const part = (name: string, count: number, template: Field<PodTemplateSpec | undefined>): Part => ({
    name,
    count,
    countField: name === 'leader' ? template : group.get('size'),
    template: built(template, labels, (pod) => statefulPod(pod, set.name, volumeClaimTemplates)),
  });

  const [leader, worker] = [group.get('leaderTemplate').present(), group.get('workerTemplate')];
  return assemble(set, {
    parts: leader ? [part('leader', 1, leader), part('worker', size - 1, worker)] : [part('main', size, worker)],
    copies,
    copiesField: spec.get('replicas'),
    finishes: false,
    varyingLabels: [...POD_LABELS, ...ORDINAL_LABELS, ...(copies > 1 ? GROUP_LABELS : [])],
    unchecked: EXCLUSIVE_ANNOTATIONS.filter((key) => set.annotation(key) !== undefined).map(
      (key) => `whether each group finds the domains of its own that \`${key}\` asks for`,
    ),
  });
});
