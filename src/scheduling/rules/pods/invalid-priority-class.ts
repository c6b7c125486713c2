import { object } from '../examples';
import { defineRule } from '../rule';
import { fault, oneOf } from './checks';

const HIGHEST_OF_USERS = 1_000_000_000;

/** The classes that every cluster has. */
export const SYSTEM_PRIORITIES = new Map([
  ['system-cluster-critical', 2_000_000_000],
  ['system-node-critical', 2_000_001_000],
]);

export function priorityClass(value: number): object {
  return object('scheduling.k8s.io/v1', 'PriorityClass', 'urgent', { value });
}

export const invalidPriorityClass = defineRule({
  id: 'invalid-priority-class',
  severity: 'error',
  stage: 'object',
  summary: 'A PriorityClass takes a name or a value that Kubernetes keeps for itself, or has a bad policy.',
  explanation: `The API server refuses the PriorityClass, and then each pod that names it. Values above one billion, and
names that start with \`system-\`, belong to the two classes that every cluster has.`,
  example: () => ({ bad: [priorityClass(2_000_000_000)], good: [priorityClass(1_000_000)] }),
  *check(scope) {
    for (const { root, body, name, nameField } of scope.all('PriorityClass')) {
      const { value = 0, globalDefault } = body;
      yield* oneOf(root.get('preemptionPolicy'), ['PreemptLowerPriority', 'Never']);
      if (SYSTEM_PRIORITIES.get(name) === value && !globalDefault) continue;
      if (name.startsWith('system-')) {
        yield* fault(nameField, 'names that start with `system-` are kept for Kubernetes', 'rename the class');
      } else if (value > HIGHEST_OF_USERS) {
        yield* fault(root.get('value'), `the priority ${value} is above ${HIGHEST_OF_USERS}`, 'lower it');
      }
    }
  },
});
