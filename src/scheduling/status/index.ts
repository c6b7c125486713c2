import { RAY_KINDS } from '../kuberay/cluster';
import { Manifest } from '../model/manifest';
import type { ObjectReference } from '../model/report';
import { listed } from '../model/wording';
import type { CheckOptions } from '../options';
import { WORKLOAD_KINDS } from '../readers';
import { validOptions } from '../valid-options';
import { diagnosed, operatorObjections } from './diagnosis';
import { families, type Family } from './family';
import type { StatusReport, WorkloadStatus } from './model';
import { endpointsOf, groupsOf } from './parts';
import { itemsOf, textOf } from './reading';
import { readState } from './state';

/**
 * Tells what each Ray workload is doing, from objects as a cluster lists them: the Ray objects, their Pods, Services,
 * Events and Kueue Workloads. With nodes, pools and queues among them, it also diagnoses a workload that waits.
 * It throws on bad options, and never on content.
 */
export function status(objects: readonly unknown[], options: CheckOptions = {}): StatusReport {
  return { workloads: statusOf(objects, options, () => true) };
}

/** The same for some of the workloads, since each diagnosis is a check of its own. */
export function statusOf(
  objects: readonly unknown[],
  given: CheckOptions,
  isWanted: (object: ObjectReference) => boolean,
): WorkloadStatus[] {
  const options = validOptions(given);
  const all = objects.map((object) => new Manifest(object, object));
  const surroundings = all.filter((each) => each.type !== undefined && !each.is('Service', ...WORKLOAD_KINDS));
  const familyOf = families(all);
  return all
    .filter((manifest) => manifest.is(...RAY_KINDS) && isWanted(manifest.reference))
    .map((manifest) => workloadStatus(familyOf(manifest), surroundings, options));
}

function workloadStatus(family: Family, surroundings: readonly Manifest[], options: CheckOptions): WorkloadStatus {
  const { manifest } = family;
  const groups = groupsOf(family);
  const reading = readState(family, groups, (subject) => operatorObjections(subject, options).length > 0);
  const { notes, ...rest } = diagnosed(reading, manifest, surroundings, options);
  const parent = parentOf(manifest);
  return {
    object: manifest.reference,
    ...(parent && { parent }),
    ...rest,
    notes: [...notes, ...orphanNotes(family)],
    groups,
    endpoints: endpointsOf(family),
  };
}

function parentOf({ root, reference }: Manifest): ObjectReference | undefined {
  const owner = itemsOf(root, 'metadata.ownerReferences').find((each) =>
    /^Ray(Job|Service)$/.test(textOf(each, 'kind')),
  );
  return owner && { ...reference, kind: textOf(owner, 'kind'), name: textOf(owner, 'name') };
}

function orphanNotes({ clusters, pods }: Family): string[] {
  const declared = clusters.flatMap(({ root }) => itemsOf(root, 'spec.workerGroupSpecs'));
  const names = new Set(declared.map((group) => textOf(group, 'groupName')));
  const workers = pods.filter((pod) => pod.label('ray.io/node-type') === 'worker');
  const orphaned = new Set(
    workers.flatMap((pod) => pod.label('ray.io/group') ?? []).filter((name) => !names.has(name)),
  );
  return orphaned.size > 0 ? [`the pods of ${listed(orphaned)} are orphans: the spec has no such group`] : [];
}
