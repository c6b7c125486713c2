import type { PodSpec } from '../../../imports/types';
import { admissionOf } from '../../kueue/admission';
import type { Admission, Assignment } from '../../model/admission';
import { extended } from '../../model/extended';
import { collect, memoize } from '../../model/memoize';
import { UNIT } from '../../model/quantity';
import { filterResources, type Resources } from '../../model/resources';
import { holdsUnresolved } from '../../model/unresolved';
import type { PodSet, Workload } from '../../model/workload';
import type { Scope } from '../../scope';
import { type HostPort, hostPortsOf } from '../host-ports';
import { admittedPod, limitRangesOf, runtimeClassOf } from '../namespace-policy';
import { allContainers, podRequests } from '../requests';

/** Identical pods as they reach the scheduler: past the API server's admission, and past Kueue. */
export interface Demand {
  readonly workload: Workload;
  readonly podSet: PodSet;
  readonly assignment?: Assignment;
  /** Over all copies of the workload. */
  readonly count: number;
  readonly pod: PodSpec;
  readonly requests: Resources;
  /** What a node must have free for one pod: its slot, and each request that is not zero and not served by DRA. */
  readonly needs: Resources;
  readonly ports: readonly HostPort[];
  /** Set when something out of view may add tolerations, so that a taint proves nothing. */
  readonly mayGainTolerations: boolean;
  /** Why a place for the pods would not prove that they run. */
  readonly doubts: readonly string[];
}

const IMPLICIT_DEVICE_PREFIX = 'deviceclass.resource.kubernetes.io/';

export const demandsOf = memoize((workload: Workload, scope: Scope): readonly Demand[] => {
  const admission = admissionOf(workload, scope);
  return collect(workload.podSets, (podSet) => {
    const demand = unassignedDemand(workload, podSet, admission, scope);
    const assignments = admission.status === 'admitted' ? admission.assignments : [];
    const own = assignments.filter((assignment) => assignment.podSet === podSet);
    return own.length === 0 ? [demand] : own.map((assignment) => assigned(demand, assignment));
  });
});

/** The demands that run at one time. */
export function phasesOf(workload: Workload, demands: readonly Demand[]): (readonly Demand[])[] {
  return workload.phases?.map((phase) => demands.filter(({ podSet }) => phase.includes(podSet))) ?? [demands];
}

/** Whether kube-scheduler, or the kubelet that a pod names, decides where the pods go. */
export function isScheduledByDefault({ pod }: Pick<Demand, 'pod'>): boolean {
  return !pod.schedulerName || pod.schedulerName === 'default-scheduler';
}

function assigned(demand: Demand, assignment: Assignment): Demand {
  const nodeSelector = extended(demand.pod.nodeSelector, assignment.nodeSelector);
  const tolerations = [...(demand.pod.tolerations ?? []), ...assignment.tolerations];
  return extended(demand, {
    assignment,
    count: assignment.count,
    pod: extended(demand.pod, { nodeSelector, tolerations }),
  });
}

const deviceResources = memoize(
  (scope: Scope) => new Set(scope.all('DeviceClass').map(({ body }) => body.spec?.extendedResourceName)),
);

function unassignedDemand(workload: Workload, podSet: PodSet, admission: Admission, scope: Scope): Demand {
  const { namespace } = workload.manifest;
  const pod = admittedPod(podSet.template.value.spec ?? { containers: [] }, namespace, scope);
  const requests = podRequests(pod);
  const needs = filterResources(requests, (amount) => amount > 0n).set('pods', UNIT);
  const devices = deviceResources(scope);
  const served = [...needs.keys()].filter((name) => devices.has(name) || name.startsWith(IMPLICIT_DEVICE_PREFIX));
  for (const name of served) needs.delete(name);

  const editors = unseenEditors(pod, scope);
  const doubts = [
    ...editors,
    ...served.map((name) => `may get \`${name}\` from a DeviceClass, whose devices are not known`),
    ...(pod.resourceClaims?.length ? ['has resource claims, whose devices are not known'] : []),
    ...(isScheduledByDefault({ pod }) ? [] : [`is placed by the scheduler \`${pod.schedulerName}\``]),
    ...(hasUnknownDefaults(namespace, scope) ? ['is in a namespace whose LimitRange defaults are not certain'] : []),
  ];
  const isOpen = admission.status === 'unknown';
  const fewest = isOpen ? workload.queueing?.podSets.find(({ pods }) => pods === podSet)?.minCount : undefined;
  return {
    workload,
    podSet,
    count: Math.min(podSet.count, fewest ?? Infinity) * workload.copies,
    pod,
    requests,
    needs,
    ports: hostPortsOf(pod),
    mayGainTolerations: isOpen || editors.length > 0,
    doubts: doubts.map((doubt) => `\`${podSet.name}\` ${doubt}`),
  };
}

/** What may still change the pod before it is scheduled, each as a phrase that follows its name. */
function unseenEditors(pod: PodSpec, scope: Scope): string[] {
  const gates = (pod.schedulingGates ?? []).filter(({ name }) => !name.startsWith('kueue.x-k8s.io/'));
  const editors = gates.map(({ name }) => `waits for the scheduling gate \`${name}\``);
  if (pod.runtimeClassName && !runtimeClassOf(pod, scope)) {
    editors.push(`uses the RuntimeClass \`${pod.runtimeClassName}\`, which is not in view`);
  }
  const { nodeSelector, affinity, tolerations, topologySpreadConstraints, nodeName, resources } = pod;
  const sizes = allContainers(pod).map((container) => container.resources);
  if (holdsUnresolved([nodeSelector, affinity, tolerations, topologySpreadConstraints, nodeName, resources, sizes])) {
    editors.push('is placed by a value that is not known until deployment');
  }
  return editors;
}

/** The API server applies LimitRanges in no fixed order, so two that default one resource differently leave it open. */
function hasUnknownDefaults(namespace: string, scope: Scope): boolean {
  if (scope.refused('LimitRange').some((range) => range.namespace === namespace)) return true;
  const limits = limitRangesOf(scope, namespace);
  if (limits.length < 2) return false;
  const defaults = limits.flatMap(({ defaultRequest }) => Object.entries(defaultRequest));
  const last = new Map(defaults);
  return defaults.some(([name, value]) => last.get(name) !== value);
}
