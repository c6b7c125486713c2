import { runtimeClassOf } from '../../kubernetes/namespace-policy';
import { matchRequirements, requiredTerms } from '../../kubernetes/node-affinity';
import { describeNodes } from '../../kubernetes/scheduler/ceiling';
import type { Demand } from '../../kubernetes/scheduler/demands';
import type { Field } from '../../model/field';
import type { Finding, Note } from '../../model/finding';
import { asRequirements, entryOf, HOSTNAME_LABEL, parseInt64, type Requirement } from '../../model/labels';
import type { NodeGroup } from '../../model/node-group';
import { didYouMean } from '../../model/spelling';
import { listed } from '../../model/wording';
import type { Scope } from '../../scope';
import { pool, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { nameOf, notesOn, specField } from './evidence';
import { explainObstacles } from './obstacle-rule';

/** One thing that a pod asks of a node's labels, and where it says so. */
interface Condition extends Requirement {
  readonly at: Field;
}

export const unmatchedSelector = defineRule({
  id: 'unmatched-selector',
  severity: 'error',
  stage: 'placement',
  summary: "No node meets a pod's `nodeSelector`, required node affinity or `nodeName`.",
  explanation: `The pods stay Pending with \`0/8 nodes are available: 8 node(s) didn't match Pod's node
affinity/selector\`, and no autoscaler adds a node for them.

One node must meet every \`nodeSelector\` entry and every expression of at least one affinity term. Comparison is
case-sensitive, and \`Gt\` and \`Lt\` match only integers. A RuntimeClass and a Kueue flavor add entries of their own. A
Karpenter pool provides only the labels that it declares and the well-known ones.`,
  example: () => ({
    bad: [pool('a100'), rayCluster({ workers: { pod: { nodeSelector: { pool: 'A100' } } } })],
    good: [pool('a100'), rayCluster({ workers: { pod: { nodeSelector: { pool: 'a100' } } } })],
  }),
  check: (scope) =>
    explainObstacles(scope, ({ kind, demand, layout }) =>
      kind === 'selector' ? explain(demand, layout.cluster.groups, scope) : undefined,
    ),
});

function explain(demand: Demand, groups: readonly NodeGroup[], scope: Scope): Finding {
  const { nodeName } = demand.pod;
  const names = groups.flatMap(({ hosts = [] }) => hosts.map(({ name }) => name));
  if (nodeName && groups.every(({ hosts }) => hosts) && !names.includes(nodeName)) {
    return {
      at: specField(demand, 'nodeName'),
      message: `${nameOf(demand)} names the node \`${nodeName}\`, which does not exist`,
      help: didYouMean(nodeName, names) ?? 'remove `nodeName`, and let the scheduler choose',
    };
  }

  const conditions = conditionsOf(demand);
  const meeting = ({ key, operator, values }: Condition): NodeGroup[] =>
    groups.filter((group) => matchRequirements([{ key, operator, values }], group) !== 'no');
  const unmet = conditions.find((condition) => meeting(condition).length === 0);
  const runtime = runtimeClassOf(demand.pod, scope);
  const added = runtime?.body.scheduling?.nodeSelector
    ? [`RuntimeClass \`${runtime.name}\` adds to its node selector`]
    : [];
  const finding = unmet ? unmetCondition(demand, unmet, groups) : unmetTogether(demand, conditions, meeting);
  return { ...finding, notes: [...(finding.notes ?? []), ...added] };
}

/** With several affinity terms, the first stands for all: none of them is met. */
function conditionsOf(demand: Demand): Condition[] {
  const selector = specField(demand, 'nodeSelector');
  const [term] = termsField(demand).items();
  return [
    ...asRequirements(demand.pod.nodeSelector).map((entry) => ({
      ...entry,
      at: selector.at(entry.key).present() ?? selector,
    })),
    ...(term?.get('matchExpressions').items() ?? []).map((at) => ({ ...at.value, at })),
  ];
}

function termsField(demand: Demand): Field<ReturnType<typeof requiredTerms>> {
  const path = ['affinity', 'nodeAffinity', 'requiredDuringSchedulingIgnoredDuringExecution', 'nodeSelectorTerms'];
  return specField(demand, ...path).holding(requiredTerms(demand.pod));
}

function describe({ key, operator, values = [] }: Requirement): string {
  if (operator === 'In' && values.length === 1) return `\`${key}=${values[0]}\``;
  return `\`${key} ${operator}${values.length > 0 ? ` [${values.join(', ')}]` : ''}\``;
}

function valuesOf(key: string, groups: readonly NodeGroup[]): string[] {
  const values = groups.flatMap(({ labels, hosts, openLabel }) => {
    if (key === HOSTNAME_LABEL && hosts) return hosts.flatMap(({ hostname }) => hostname ?? []);
    return (
      entryOf(labels, key) ??
      (openLabel(key) ?? []).flatMap(({ operator, values = [] }) => (operator === 'In' ? values : []))
    );
  });
  return [...new Set(values)].sort();
}

function unmetCondition(demand: Demand, condition: Condition, groups: readonly NodeGroup[]): Finding {
  const { key, operator, values = [], at } = condition;
  const known = valuesOf(key, groups);
  const compares = operator === 'Gt' || operator === 'Lt';
  const notes: Note[] = [
    known.length > 0
      ? `the nodes have \`${key}\` with the ${known.length === 1 ? 'value' : 'values'} ${listed(known)}`
      : `no node has the label \`${key}\``,
    ...(compares && [...values, ...known].some((value) => parseInt64(value) === undefined)
      ? [`\`${operator}\` matches only plain integers`]
      : []),
    ...((requiredTerms(demand.pod)?.length ?? 0) > 1 ? ['no node meets any other term of its affinity either'] : []),
  ];
  const keys = new Set(groups.flatMap(({ labels }) => Object.keys(labels)));
  const guesses = known.length === 0 ? [didYouMean(key, keys)] : values.map((value) => didYouMean(value, known));
  const guess = operator === 'NotIn' || compares ? undefined : guesses.find(Boolean);
  return {
    at,
    message: `${nameOf(demand)} selects ${describe(condition)}, which no node matches`,
    notes,
    help: guess ?? 'select a label that the nodes have, or add this one to the pool that is meant',
  };
}

function unmetTogether(
  demand: Demand,
  conditions: readonly Condition[],
  meeting: (condition: Condition) => NodeGroup[],
): Finding {
  const terms = termsField(demand);
  const [term] = terms.value ?? [];
  const names = [
    ...(term?.matchFields ?? []).map((field) => `it requires ${describe(field)}`),
    ...(demand.pod.nodeName ? [`it names the node \`${demand.pod.nodeName}\``] : []),
    ...(term && !term.matchFields?.length && !term.matchExpressions?.length ? ['an empty term matches no node'] : []),
  ];
  return {
    at: terms.present() ?? specField(demand, 'nodeSelector'),
    message: `no node meets all that ${nameOf(demand)} selects`,
    notes: [
      ...notesOn(conditions, (each) => `${describe(each)} holds on ${describeNodes([{ groups: meeting(each) }])}`),
      ...names,
    ],
    help: 'one node must meet them all: remove one, or write the alternatives as separate affinity terms',
  };
}
