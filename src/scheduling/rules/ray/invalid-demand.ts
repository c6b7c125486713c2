import type { DemandsSpec, PlacementGroupDemand, RaySelector, ResourceDemand } from '../../model/demands';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { entryOf, type Labels } from '../../model/labels';
import { STEPS_PER_UNIT } from '../../ray/amounts';
import { amountsOf, commonSelector } from '../../ray/demands/demand';
import { bytesOf } from '../../ray/object-store';
import { expressionFault, rayLabelKeyFault } from '../../ray/selectors';
import { defineRule } from '../rule';
import { demandsExample } from './shared';

const OWN_FIELDS: Labels = { CPU: 'cpu', GPU: 'gpus', memory: 'memory', object_store_memory: 'sharedObjects' };
const WHOLE_ABOVE_ONE = ['GPU', 'TPU', 'neuron_cores'];

export const invalidDemand = defineRule({
  id: 'invalid-demand',
  severity: 'error',
  stage: 'object',
  summary: 'A declared demand is one that Ray would refuse, or would read as something else.',
  explanation: `Ray raises a ValueError for an amount under 0.0001, for more than one GPU, TPU or Neuron core that is not a
whole number, for an empty bundle, and for a malformed label selector. Two selectors pass its validation and then match
the wrong thing, which gives a warning: \`in(a, b)\` looks for a value with a space in it, and \`(a,b)\` for one literal
value. Names must be unique, because code finds its selector by them.`,
  example: () =>
    demandsExample(
      { tasks: [{ name: 'parse', labelSelector: { tier: '!' } }] },
      { tasks: [{ name: 'parse', labelSelector: { tier: '!spot' } }] },
    ),
  *check(scope) {
    for (const { root } of scope.all('Demands')) {
      const spec = root.get('spec');
      yield* repeatedNames(spec);
      for (const work of [...spec.get('tasks').items(), ...spec.get('actors').items()]) {
        yield* resourceFaults(work);
        for (const fallback of work.get('fallbacks').items()) yield* selectorFaults(fallback.get('labelSelector'));
      }
      for (const group of spec.get('placementGroups').items()) yield* groupFaults(group);
      for (const shared of spec.get('sharedObjects').items()) yield* sizeFaults(shared.get('size'));
    }
  },
});

function* repeatedNames(spec: Field<DemandsSpec>): Iterable<Finding> {
  const seen = new Set<unknown>();
  for (const list of ['tasks', 'actors', 'placementGroups', 'sharedObjects']) {
    for (const at of spec
      .at(list)
      .items()
      .map((item) => item.at('name'))) {
      if (seen.has(at.value))
        yield { at, message: `two demands are named \`${String(at.value)}\``, help: 'give each its own name' };
      seen.add(at.value);
    }
  }
}

function* sizeFaults(at: Field<ResourceDemand['memory']>): Iterable<Finding> {
  if ((bytesOf(at.value) ?? 0) < 0)
    yield { at, message: 'a size cannot be negative', help: 'give bytes, or a quantity such as `2Gi`' };
}

function* resourceFaults(demand: Field<ResourceDemand>): Iterable<Finding> {
  const custom = demand.get('rayResources').entries();
  for (const [name, at] of custom) {
    const field = entryOf(OWN_FIELDS, name);
    if (field) yield { at, message: `\`${name}\` is not a custom resource`, help: `use \`${field}\`` };
  }
  for (const [name, at] of [['CPU', demand.get('cpu')] as const, ['GPU', demand.get('gpus')] as const, ...custom]) {
    const { value: amount = 0 } = at;
    if (amount > 0 && amount * STEPS_PER_UNIT < 1) {
      yield { at, message: `${amount} of \`${name}\` is finer than Ray can count`, help: 'ask for at least 0.0001' };
    } else if (amount > 1 && !Number.isInteger(amount) && WHOLE_ABOVE_ONE.includes(name)) {
      const message = `more than one \`${name}\` must be a whole number, not ${amount}`;
      yield { at, message, help: `ask for ${Math.ceil(amount)}, or for a fraction of one` };
    }
  }
  yield* sizeFaults(demand.get('memory'));
  yield* selectorFaults(demand.get('labelSelector'));
}

function* selectorFaults(selector: Field<RaySelector | undefined>): Iterable<Finding> {
  for (const [key, at] of selector.entries()) {
    const [keyFault, fault] = [rayLabelKeyFault(key), expressionFault(at.value)];
    if (keyFault) {
      yield { at, message: `the label key \`${key}\` ${keyFault}`, help: "use a key of a group's `labels`" };
    } else if (fault) {
      const help = 'write `a`, `!a`, `in(a,b)` or `!in(a,b)`, with no spaces';
      yield { at, message: `the selector \`${at.value}\` ${fault.text}`, help, unproven: !fault.refused };
    }
  }
}

function* groupFaults(group: Field<PlacementGroupDemand>): Iterable<Finding> {
  const { name, strategy, bundles } = group.value;
  for (const at of group.get('bundles').items()) {
    yield* resourceFaults(at);
    if (amountsOf(at.value, 0).size > 0) continue;
    yield {
      at,
      message: `a bundle of \`${name}\` reserves nothing`,
      help: 'give it `cpu`, `gpus`, `memory` or `rayResources`',
    };
  }
  if (strategy === 'STRICT_PACK' && !commonSelector(bundles.map(({ labelSelector = {} }) => labelSelector))) {
    yield {
      at: group.get('strategy'),
      message: `\`STRICT_PACK\` puts all bundles of \`${name}\` on one node, and no node can match all their selectors`,
      help: 'use `PACK`, or make the selectors agree',
    };
  }
}
