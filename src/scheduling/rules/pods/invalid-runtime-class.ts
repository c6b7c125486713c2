import { labelFaults } from '../../model/label-syntax';
import { dns1123LabelFault } from '../../model/names';
import { object } from '../examples';
import { defineRule } from '../rule';
import { fault, named, repeats } from './checks';
import { containerNameFaults, valueFaults } from './invalid-resources';
import { tolerationFaults } from './invalid-toleration';

function runtimeClass(handler: string): object[] {
  return [object('node.k8s.io/v1', 'RuntimeClass', 'kata', { handler })];
}

export const invalidRuntimeClass = defineRule({
  id: 'invalid-runtime-class',
  severity: 'error',
  stage: 'object',
  summary: 'A RuntimeClass has a malformed handler, overhead, selector or toleration.',
  explanation: `The API server refuses the RuntimeClass, and then each pod that names it, with \`RuntimeClass "..." not
found\`. The handler is a DNS label. The other fields follow the rules of a pod's, and no toleration is listed twice.`,
  example: () => ({ bad: runtimeClass('kata_qemu'), good: runtimeClass('kata-qemu') }),
  *check(scope) {
    for (const { root } of scope.all('RuntimeClass')) {
      yield* named(root.get('handler'), 'handler', dns1123LabelFault);
      const overhead = root.get('overhead').get('podFixed');
      for (const [name, at] of overhead.entries())
        yield* [...containerNameFaults(name, at), ...valueFaults(name, at, { limits: overhead.value })].slice(0, 1);

      const scheduling = root.get('scheduling');
      for (const [key, at] of scheduling.get('nodeSelector').entries())
        yield* labelFaults(at, 'selector', key, at.value);
      const tolerations = scheduling.get('tolerations').items();
      for (const toleration of tolerations) yield* tolerationFaults(toleration, false);
      const again = repeats(tolerations, ({ value }) => [value.key, value.operator, value.value, value.effect].join());
      for (const at of again) yield* fault(at, 'this toleration is listed twice', 'remove it');
    }
  },
});
