import type { PriorityClass } from '../../model/builtin-kinds';
import type { Scope } from '../../scope';
import { fault } from './checks';
import { priorityClass, SYSTEM_PRIORITIES } from './invalid-priority-class';
import { defineAdmissionRule, workerExample } from './pod-rule';

const POLICIES = ['PreemptLowerPriority', 'Never'];

export const priorityConflict = defineAdmissionRule({
  id: 'priority-conflict',
  summary: 'A pod states a `priority` or `preemptionPolicy` that its PriorityClass does not give.',
  explanation: `The API server fills in both fields from the PriorityClass, and refuses a pod that states anything else:
\`the integer value of priority must not be provided in pod spec\`. With no class and no global default, they are 0 and
\`PreemptLowerPriority\`. A pod whose class is not in view is not judged.`,
  example: workerExample({ pod: { priority: 1000 } }, { pod: { priorityClassName: 'urgent' } }, [priorityClass(1000)]),
  *faults({ spec }, scope) {
    const { priority, preemptionPolicy: policy = '', priorityClassName } = spec.value;
    const given = priority === undefined && policy === '' ? undefined : classOf(priorityClassName, scope);
    if (given === undefined) return;
    const { value = 0, preemptionPolicy = 'PreemptLowerPriority' } = given;
    const source = priorityClassName ? `PriorityClass \`${priorityClassName}\`` : 'the default';
    const help = 'remove it, and name a PriorityClass that has it in `priorityClassName`';
    if (priority !== undefined && priority !== value)
      yield* fault(spec.get('priority'), `\`priority\` is ${priority}, and ${source} gives ${value}`, help);
    if (POLICIES.includes(policy) && policy !== preemptionPolicy) {
      const message = `\`preemptionPolicy\` is \`${policy}\`, and ${source} gives \`${preemptionPolicy}\``;
      yield* fault(spec.get('preemptionPolicy'), message, help);
    }
  },
});

/** Undefined when the class is not known. */
function classOf(name: string | undefined, scope: Scope): PriorityClass | undefined {
  if (name) {
    const value = SYSTEM_PRIORITIES.get(name);
    return value === undefined ? scope.find('PriorityClass', name)?.body : { value };
  }
  const [only, ...others] = scope.all('PriorityClass').filter(({ body }) => body.globalDefault);
  return others.length > 0 || scope.refused('PriorityClass').length > 0 ? undefined : (only?.body ?? {});
}
