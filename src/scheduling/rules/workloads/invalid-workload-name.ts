import type { JobSpec } from '../../../imports/types';
import type { Manifest } from '../../model/manifest';
import { dns1035LabelFault, dns1123LabelFault, labelValueFault } from '../../model/names';
import { SCHEDULED_MINUTE } from '../../readers/neighbours/cron-job';
import { topLevel } from '../../readers/neighbours/define';
import { rolesOf, TRAINING_KINDS } from '../../readers/neighbours/frameworks';
import { defineRule } from '../rule';
import { leaderWorkerSet } from './examples';

const LONGEST_CRON_NAME = 52;
const REVISION_HASH = 'xxxxxxxxxx';

/** A name that follows from the object's, and what is wrong with it. */
interface Derived {
  readonly noun: string;
  readonly name: string;
  readonly problem: string | undefined;
  readonly unproven?: boolean;
}

export const invalidWorkloadName = defineRule({
  id: 'invalid-workload-name',
  severity: 'error',
  stage: 'object',
  summary: "A workload's name is refused, or leads to names of pods or labels that are.",
  explanation: `The webhooks of LeaderWorkerSet and Kubeflow want a DNS-1035 label: at most 63 characters, a letter
first, and no dot. Other limits follow from what is named after the object. A Job's name is a label value and, when
Indexed, starts each pod's host name. A CronJob has at most 52 characters. A StatefulSet's pods have its name and a
hash of usually ten characters in one label, so with over 52 characters it is accepted and most likely gets no pods;
that is a warning.
A Kubeflow job gets a Service for each pod, \`<name>-<role>-<index>\`, which has at most 63 characters.`,
  example: () => ({
    bad: [leaderWorkerSet({ metadata: { name: '70b' } })],
    good: [leaderWorkerSet({ metadata: { name: 'llama-70b' } })],
  }),
  *check(scope) {
    for (const manifest of topLevel(
      scope,
      'Job',
      'CronJob',
      'StatefulSet',
      'LeaderWorkerSet',
      'TrainJob',
      ...TRAINING_KINDS,
    )) {
      const [first] = namesOf(manifest).filter(({ problem }) => problem !== undefined);
      if (!first) continue;
      const { noun, name, problem, unproven } = first;
      yield {
        at: manifest.nameField,
        message: `the ${noun} \`${name}\` ${problem}`,
        help: `give the ${manifest.kind} a shorter or plainer name`,
        unproven,
      };
    }
  },
});

function derived(noun: string, name: string, check = dns1123LabelFault): Derived {
  return { noun, name, problem: check(name) };
}

function namesOf(manifest: Manifest): Derived[] {
  const { name } = manifest;
  if (manifest.is('Job')) return jobNames(name, manifest.body.spec);
  if (manifest.is('CronJob')) {
    const problem =
      name.length > LONGEST_CRON_NAME
        ? `has ${name.length} characters, and the most is ${LONGEST_CRON_NAME}`
        : undefined;
    return [
      { noun: 'name', name, problem },
      ...jobNames(`${name}-${SCHEDULED_MINUTE}`, manifest.body.spec.jobTemplate.spec),
    ];
  }
  if (manifest.is('StatefulSet')) {
    const { replicas = 1, ordinals } = manifest.body.spec;
    return statefulNames(name, replicas, ordinals?.start);
  }
  const own = derived('name', name, dns1035LabelFault);
  if (manifest.is(...TRAINING_KINDS)) return [own, ...serviceNames(manifest)];
  if (!manifest.is('LeaderWorkerSet')) return [own];
  const { replicas = 1, leaderWorkerTemplate } = manifest.body.spec ?? {};
  const workers = replicas > 0 ? (leaderWorkerTemplate?.size ?? 1) - 1 : 0;
  return [own, ...statefulNames(`${name}-${replicas - 1}`, workers, 1), ...statefulNames(name, replicas)];
}

function jobNames(name: string, { manualSelector, completionMode, completions = 1 }: JobSpec): Derived[] {
  return [
    ...(manualSelector ? [] : [derived('name', name, labelValueFault)]),
    ...(completionMode === 'Indexed' && completions > 0 ? [derived('host name', `${name}-${completions - 1}`)] : []),
  ];
}

function serviceNames(job: Manifest): Derived[] {
  return Object.entries(rolesOf(job).value ?? {}).flatMap(([role, { replicas = 1 }]) =>
    replicas > 0 ? derived('Service name', `${job.name}-${role.toLowerCase()}-${replicas - 1}`) : [],
  );
}

function statefulNames(name: string, pods: number, start = 0): Derived[] {
  if (pods < 1) return [];
  return [
    derived('pod name', `${name}-${start + pods - 1}`),
    { ...derived('revision label', `${name}-${REVISION_HASH}`), unproven: true },
  ];
}
