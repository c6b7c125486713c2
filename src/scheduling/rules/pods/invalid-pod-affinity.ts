import type { PodAffinityTerm } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { selectorFaults } from '../../model/label-syntax';
import { HOSTNAME_LABEL, type Labels } from '../../model/labels';
import { dns1123LabelFault, labelKeyFault } from '../../model/names';
import { avoiding } from '../examples';
import { inRange, named } from './checks';
import { definePodRule, workerExample } from './pod-rule';
import { podSelectorFaults } from './selectors';

export const invalidPodAffinity = definePodRule({
  id: 'invalid-pod-affinity',
  summary: 'A pod affinity or anti-affinity term is malformed.',
  explanation: `The API server refuses the pod. Every term, required or preferred, needs a \`topologyKey\` that is a
label key, and valid selectors. A preferred term needs a weight from 1 to 100.`,
  example: workerExample({ pod: avoiding('') }, { pod: avoiding(HOSTNAME_LABEL) }),
  *faults({ spec, template }) {
    if (spec.value.affinity === undefined) return;
    const labels = template.value.metadata?.labels;
    for (const terms of [spec.get('affinity').get('podAffinity'), spec.get('affinity').get('podAntiAffinity')]) {
      for (const term of terms.get('requiredDuringSchedulingIgnoredDuringExecution').items())
        yield* termFaults(term, labels);
      for (const preferred of terms.get('preferredDuringSchedulingIgnoredDuringExecution').items()) {
        yield* inRange(preferred.get('weight'), 1, 100);
        yield* termFaults(preferred.get('podAffinityTerm'), labels);
      }
    }
  },
});

function termFaults(term: Field<PodAffinityTerm>, labels: Labels | undefined): Finding[] {
  return [
    ...named(term.get('topologyKey'), 'topology key', labelKeyFault),
    ...podSelectorFaults(term, labels),
    ...selectorFaults(term.get('namespaceSelector')),
    ...term
      .get('namespaces')
      .items()
      .flatMap((name) => named(name, 'namespace', dns1123LabelFault)),
  ];
}
