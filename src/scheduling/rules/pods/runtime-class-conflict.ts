import { runtimeClassOf } from '../../kubernetes/namespace-policy';
import { entryOf } from '../../model/labels';
import { parseResources } from '../../model/resources';
import { object } from '../examples';
import { defineAdmissionRule, workerExample } from './pod-rule';

export const runtimeClassConflict = defineAdmissionRule({
  id: 'runtime-class-conflict',
  summary: "A pod's `nodeSelector` or `overhead` contradicts its RuntimeClass.",
  explanation: `The API server merges a RuntimeClass's node selector into the pod's, and refuses the pod when the two give
one key different values. It also sets \`overhead\` from the class, and refuses a pod that states any other:
\`Pod's Overhead doesn't match RuntimeClass's defined Overhead\`.`,
  example: workerExample(
    { pod: { runtimeClassName: 'gvisor', nodeSelector: { pool: 'cpu' } } },
    { pod: { runtimeClassName: 'gvisor' } },
    [
      object('node.k8s.io/v1', 'RuntimeClass', 'gvisor', {
        handler: 'runsc',
        scheduling: { nodeSelector: { pool: 'sandbox' } },
      }),
    ],
  ),
  *faults({ spec }, scope) {
    const runtime = runtimeClassOf(spec.value, scope);
    if (spec.value.runtimeClassName && runtime === undefined) return;
    for (const [key, at] of runtime ? spec.get('nodeSelector').entries() : []) {
      const demanded = entryOf(runtime?.body.scheduling?.nodeSelector, key) ?? at.value;
      if (demanded === at.value) continue;
      yield {
        at,
        message: `the pod selects \`${key}=${at.value}\`, but RuntimeClass \`${runtime?.name}\` selects \`${key}=${demanded}\``,
        help: 'remove this entry, or use another RuntimeClass',
      };
    }

    if (spec.value.overhead === undefined) return;
    const [own, fixed] = [parseResources(spec.value.overhead), parseResources(runtime?.body.overhead?.podFixed)];
    if (own.size > 0 && (own.size !== fixed.size || [...own].some(([name, amount]) => fixed.get(name) !== amount))) {
      yield {
        at: spec.get('overhead'),
        message: runtime
          ? `\`overhead\` differs from that of RuntimeClass \`${runtime.name}\``
          : 'a pod with no RuntimeClass may not have `overhead`',
        help: 'remove it: the API server sets it from the RuntimeClass',
      };
    }
  },
});
