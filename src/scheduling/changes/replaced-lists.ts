// An apply replaces a custom resource's lists whole. That takes out what a webhook put there at creation, and the same
// webhook then refuses the update, whatever else has changed.
import { declaredClusterOf } from '../kuberay/cluster';
import { ELASTIC_ANNOTATION, isElastic } from '../kueue/queue-name';
import { listed } from '../model/wording';
import { isQueued } from './kueue';
import { type Ruling, ruling, type Update, workloadOf } from './update';

export function replacedListRefusal(update: Update): Ruling | undefined {
  return droppedGate(update) ?? droppedJobDefaults(update);
}

function droppedGate(update: Update): Ruling | undefined {
  const { manifest, scope } = update.next;
  const workload = workloadOf(update.next);
  if (!manifest.is('RayCluster') || !workload || !isQueued(update) || !isElastic(workload, scope)) return undefined;
  const ungated = declaredClusterOf(manifest)?.workers.filter(
    ({ template }) => !template.value.spec?.schedulingGates?.some(({ name }) => name === ELASTIC_ANNOTATION),
  );
  if (!ungated?.length) return undefined;
  return ruling(
    'refused',
    `an apply takes Kueue's scheduling gate off ${listed(ungated.map(({ name }) => name))}, and Kueue refuses that`,
    `give each worker template \`schedulingGates: [{ name: ${ELASTIC_ANNOTATION} }]\`, or use \`kubectl patch\``,
  );
}

function droppedJobDefaults({ next: { manifest } }: Update): Ruling | undefined {
  const jobs = manifest.is('JobSet') ? (manifest.body.spec?.replicatedJobs ?? []) : [];
  if (jobs.every(({ template: { spec } }) => spec?.completionMode && spec.template.spec?.restartPolicy))
    return undefined;
  return ruling(
    'refused',
    'an apply takes the defaults out of `replicatedJobs`, which is immutable',
    'state `completionMode: Indexed` and `restartPolicy: OnFailure` where they are left out, or use `kubectl patch`',
  );
}
