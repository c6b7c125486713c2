import type { Container, PodSpec } from '../../imports/types';
import { admittedPod, limitRangesOf, withLimitRangeDefaults, withOverhead } from '../kubernetes/namespace-policy';
import { podRequests } from '../kubernetes/requests';
import type { Field } from '../model/field';
import { UNIT } from '../model/quantity';
import type { Resources } from '../model/resources';
import type { QueuedPodSet, Workload } from '../model/workload';
import type { Scope } from '../scope';
import type { ActiveQueue } from './cluster-queue';
import { topologyRequestOf } from './topology/request';

/** What one pod set asks of a queue. */
export interface Demand {
  readonly podSet: QueuedPodSet;
  /** The pod as Kueue sees it, with its namespace's defaults. */
  readonly pod: PodSpec;
  /** What one pod requests. */
  readonly requests: Resources;
  /** What one pod is charged: its requests, and itself where the queue covers `pods`. */
  readonly charge: Resources;
  readonly count: number;
  /** Pod sets with one group name share their flavors. */
  readonly groupName?: string;
}

export function demandsOf(workload: Workload, queue: ActiveQueue, scope: Scope): Demand[] {
  return (workload.queueing?.podSets ?? []).map((podSet) => {
    const pod = podAsCounted(podSet.template.value.spec ?? { containers: [] }, workload, scope);
    const requests = podRequests(pod);
    const charge = queue.covered.has('pods') ? new Map([...requests, ['pods', UNIT]]) : requests;
    const groupName = scope.target.gateIsOn('TopologyAwareScheduling') ? topologyRequestOf(podSet)?.group : undefined;
    return { podSet, pod, requests, charge, count: podSet.count, groupName };
  });
}

/** Whether Kueue meets pods that the API server has admitted, and not a template. */
function isQueuedAsPods({ manifest, copiesField }: Workload): boolean {
  return manifest.is('Pod', 'Deployment') || (manifest.type === 'StatefulSet' && copiesField !== undefined);
}

/** Kueue gives a template its LimitRange defaults before it copies limits to requests: the reverse of the API server. */
function podAsCounted(template: PodSpec, workload: Workload, scope: Scope): PodSpec {
  const { manifest } = workload;
  if (isQueuedAsPods(workload)) return admittedPod(template, manifest.namespace, scope);
  const pod = withLimitRangeDefaults(withOverhead(template, scope), limitRangesOf(scope, manifest.namespace));
  const { resources } = pod;
  return resources
    ? { ...pod, resources: { ...resources, requests: { ...resources.limits, ...resources.requests } } }
    : pod;
}

/** The containers of a template, at their places, with the init containers last. */
export function containersOf({ template }: QueuedPodSet): Field<Container>[] {
  const spec = template.get('spec');
  return [...spec.get('containers').items(), ...spec.get('initContainers').items()];
}

/** The first field of a pod set that asks for a resource, or else its template. */
export function requestField(podSet: QueuedPodSet, resource: string): Field {
  const own = containersOf(podSet).filter(({ value }) => !podSet.pods.addedContainers?.has(value.name));
  const fields = [podSet.template.at('spec'), ...own].flatMap((owner) =>
    ['requests', 'limits'].map((list) => owner.at('resources', list, resource)),
  );
  return fields.find(({ value }) => value !== undefined) ?? podSet.template;
}
