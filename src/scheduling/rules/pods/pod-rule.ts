import type { Container, PodSpec, PodTemplateSpec } from '../../../imports/types';
import { admittedPod } from '../../kubernetes/namespace-policy';
import { isOnAnotherCluster } from '../../kubernetes/whereabouts';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { cached, memoize } from '../../model/memoize';
import type { PodSet, Workload } from '../../model/workload';
import { workloadsOf } from '../../readers';
import type { Scope } from '../../scope';
import { rayCluster, type TemplateParts } from '../examples';
import type { Rule, RuleExample } from '../rule';

export interface PodContainer {
  readonly field: Field<Container>;
  readonly isInit: boolean;
  /** The container with its namespace's defaults. */
  readonly admitted: Container;
  /** The field that makes the operator add it. Absent for the user's own. */
  readonly addedBy?: Field;
}

/** A pod as its controller sends it to the API server. */
export interface Pod {
  readonly template: Field<PodTemplateSpec>;
  readonly spec: Field<PodSpec>;
  readonly namespace: string;
  readonly admitted: PodSpec;
  /** Containers, then init containers. */
  readonly containers: readonly PodContainer[];
  /** Set when no such pod is asked for until the manifest changes. */
  readonly isIdle: boolean;
  /** Set when the pod is sent to another cluster, whose policies are not in view. */
  readonly isElsewhere: boolean;
}

type PodSource = Pick<PodSet, 'template' | 'addedContainers' | 'count' | 'maxCount'>;

const podsOf = memoize((scope: Scope): Pod[] => [
  ...workloadsOf(scope).flatMap((workload) =>
    [...workload.podSets, ...memberPods(workload)].map((pods) => podOf(pods, scope, isOnAnotherCluster(workload))),
  ),
  ...scope.all('DaemonSet').map(({ root }) => podOf({ template: root.get('spec').get('template'), count: 1 }, scope)),
]);

/** The Pods of a group share a pod set when they are of one size, though they may differ in all else. */
function memberPods({ members = [] }: Workload): PodSource[] {
  return members.flatMap((member) => (member.is('Pod') ? { template: member.root, count: 1 } : []));
}

function podOf({ template, addedContainers, count, maxCount }: PodSource, scope: Scope, isElsewhere = false): Pod {
  const spec = template.get('spec').holding<PodSpec>({ containers: [], ...template.value.spec });
  const { namespace } = template.manifest;
  const admitted = admittedPod(spec.value, namespace, scope);
  const listOf = (key: 'containers' | 'initContainers'): PodContainer[] =>
    spec
      .get(key)
      .items()
      .map((field, index) => ({
        field,
        isInit: key === 'initContainers',
        admitted: admitted[key]?.[index] ?? field.value,
        addedBy:
          addedContainers?.has(field.value.name) && !isWritten(field)
            ? addedContainers.get(field.value.name)
            : undefined,
      }));
  const containers = [...listOf('containers'), ...listOf('initContainers')];
  return { template, spec, namespace, admitted, containers, isIdle: count === 0 && !maxCount, isElsewhere };
}

/** Whether the user wrote something at this place, as opposed to the operator. */
export function isWritten(field: Field): boolean {
  return field.written !== undefined;
}

/** A finding inside a container that the operator adds goes to the field that brings the container in. */
function relocated(finding: Finding, { containers }: Pod): Finding {
  const { path } = finding.at;
  const added = containers.find(({ field, addedBy }) => addedBy && field.path.every((key, at) => key === path[at]));
  if (added?.addedBy === undefined) return finding;
  const within = added.addedBy.at(...path.slice(added.field.path.length));
  const isOwnOptions = added.addedBy.at('template').value === undefined && within.value !== undefined;
  const note = `the operator adds the container \`${added.field.value.name}\``;
  return { ...finding, at: isOwnOptions ? within : added.addedBy, notes: [...(finding.notes ?? []), note] };
}

export interface PodRule extends Pick<Rule, 'id' | 'summary' | 'explanation' | 'example'> {
  /** @default 'error' */
  readonly severity?: Rule['severity'];
  readonly faults: (pod: Pod, scope: Scope) => Iterable<Finding>;
}

function faultsOfAll(faults: PodRule['faults'], scope: Scope): Finding[] {
  const findings: Finding[] = [];
  for (const pod of podsOf(scope)) for (const fault of faults(pod, scope)) findings.push(relocated(fault, pod));
  return findings;
}

/** A rule on every pod that a workload or a DaemonSet leads to. */
export function definePodRule({ faults, severity = 'error', ...rule }: PodRule): Rule {
  return {
    ...rule,
    severity,
    stage: 'pod',
    check(scope) {
      // Pod sets that share a template share its faults.
      const seen = new Map<unknown, Set<string>>();
      const isNew = ({ at, message }: Finding): boolean => {
        const said = cached(seen, at.manifest, () => new Set<string>());
        return said.size < said.add(JSON.stringify([at.path, message])).size;
      };
      return faultsOfAll(faults, scope).filter(isNew);
    },
  };
}

/** A rule of an admission plugin. The policies that it reads bind only the pods that are created in this cluster. */
export function defineAdmissionRule(rule: PodRule): Rule {
  return definePodRule({
    ...rule,
    faults(pod, scope) {
      const findings = pod.isElsewhere ? [] : rule.faults(pod, scope);
      return pod.isIdle ? [...findings].map((finding) => ({ ...finding, unproven: true })) : findings;
    },
  });
}

/** An example in which only the workers' pod template differs. */
export function workerExample(
  bad: TemplateParts,
  good: TemplateParts,
  beside: readonly object[] = [],
): () => RuleExample {
  return () => ({ bad: [rayCluster({ workers: bad }), ...beside], good: [rayCluster({ workers: good }), ...beside] });
}
