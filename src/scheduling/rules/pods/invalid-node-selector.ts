import type { NodeSelectorTerm } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { labelFaults, operatorFaults } from '../../model/label-syntax';
import { dnsSubdomainFault, labelValueFault } from '../../model/names';
import { chosen, fault, inRange, named, required, wellFormed } from './checks';
import { definePodRule, workerExample } from './pod-rule';

function requiring(expression: object): { pod: Record<string, unknown> } {
  const nodeSelectorTerms = [{ matchExpressions: [expression] }];
  return {
    pod: { affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms } } } },
  };
}

export const invalidNodeSelector = definePodRule({
  id: 'invalid-node-selector',
  summary: 'A `nodeSelector` or node affinity is malformed.',
  explanation: `The API server refuses the pod. Keys and values must be valid labels. \`In\` and \`NotIn\` take at least
one value, \`Exists\` and \`DoesNotExist\` none, and \`Gt\` and \`Lt\` exactly one. \`matchFields\` takes only
\`metadata.name\`, with \`In\` or \`NotIn\` and one name. A required affinity needs at least one term, and a preferred one
a weight from 1 to 100.`,
  example: workerExample(
    requiring({ key: 'pool', operator: 'Exists', values: ['gpu'] }),
    requiring({ key: 'pool', operator: 'In', values: ['gpu'] }),
  ),
  *faults({ spec }) {
    for (const [key, at] of spec.get('nodeSelector').entries()) yield* labelFaults(at, 'selector', key, at.value);
    const affinity = spec.get('affinity').get('nodeAffinity').present();
    if (affinity === undefined) return;
    const terms = affinity.get('requiredDuringSchedulingIgnoredDuringExecution').present()?.get('nodeSelectorTerms');
    if (terms) yield* required(terms, 'the required node affinity');
    for (const term of terms?.items() ?? []) yield* termFaults(term, true);
    for (const preferred of affinity.get('preferredDuringSchedulingIgnoredDuringExecution').items()) {
      yield* inRange(preferred.get('weight'), 1, 100);
      yield* termFaults(preferred.get('preference'), false);
    }
  },
});

function* termFaults(term: Field<NodeSelectorTerm>, isRequired: boolean): Iterable<Finding> {
  for (const expression of term.get('matchExpressions').items()) {
    yield* operatorFaults(expression, 'node');
    yield* labelFaults(expression.get('key'), 'selector', expression.value.key);
    // The API server takes any text in a preferred term.
    const values = isRequired ? expression.get('values').items() : [];
    for (const value of values) yield* wellFormed(value, 'selector value', labelValueFault);
  }
  for (const field of term.get('matchFields').items()) {
    const [name, ...more] = field.get('values').items();
    yield* chosen(field.get('key'), ['metadata.name']);
    yield* chosen(field.get('operator'), ['In', 'NotIn']);
    yield* name && more.length === 0
      ? named(name, 'node name', dnsSubdomainFault)
      : fault(field.get('values'), '`matchFields` takes exactly one node name', 'write one term for each node');
  }
}
