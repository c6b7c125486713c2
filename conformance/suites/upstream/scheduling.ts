// The parts of pods and nodes that the scheduler reads. The API server would accept all of them.
import type {
  Container,
  NodeSelectorTerm,
  PodSpec,
  ResourceRequirements,
  Toleration,
} from '../../../src/imports/types';
import type { Labels } from '../../../src/scheduling/model/labels';
import type { NodeTaint } from '../../../src/scheduling/model/node-pool';
import type { Dice } from './dice';

const EFFECTS = ['NoSchedule', 'NoSchedule', 'NoExecute', 'PreferNoSchedule'] as const;
const TAINT_KEYS = ['gpu', 'gpu', 'spot', 'example.com/team'];

export function taint(dice: Dice): NodeTaint {
  return { key: dice.pick(...TAINT_KEYS), value: dice.maybe(70, 'a', 'a', 'b', ''), effect: dice.pick(...EFFECTS) };
}

export function toleration(dice: Dice): Toleration {
  const effect = dice.maybe(55, ...EFFECTS);
  if (dice.chance(45)) return { key: dice.maybe(90, ...TAINT_KEYS), operator: 'Exists', effect };
  return {
    key: dice.pick(...TAINT_KEYS),
    operator: dice.maybe(50, 'Equal'),
    value: dice.maybe(75, 'a', 'b', ''),
    effect,
  };
}

const LABELS = { pool: ['a', 'b', ''], size: ['1', '4', '04', '8', 'big'], constructor: ['a'] };

export function labels(dice: Dice, percent: number): Labels {
  return dice.some(percent, LABELS);
}

function term(dice: Dice): NodeSelectorTerm {
  const matchExpressions = dice.list(0, 2, () => {
    const [key, known] = dice.pick(...Object.entries(LABELS));
    const operator = dice.pick('In', 'In', 'NotIn', 'Exists', 'DoesNotExist', 'Gt', 'Lt');
    if (operator === 'Gt' || operator === 'Lt') {
      return { key: 'size', operator, values: [dice.pick('0', '4', '004', '7', 'big', '1.5', '9223372036854775808')] };
    }
    return { key, operator, values: operator.endsWith('In') ? dice.list(1, 3, () => dice.pick(...known)) : undefined };
  });
  const byName = { key: 'metadata.name', operator: dice.pick('In', 'NotIn'), values: [dice.pick('node', 'other')] };
  return { matchExpressions, matchFields: dice.maybe(15, [byName]) };
}

export function nodeSelection(dice: Dice): Pick<PodSpec, 'nodeSelector' | 'affinity'> {
  const required = { nodeSelectorTerms: dice.list(1, 3, () => term(dice)) };
  return {
    nodeSelector: dice.maybe(50, labels(dice, 25)),
    affinity: dice.maybe(85, { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: required } }),
  };
}

/** Each in rising order. */
const AMOUNTS = {
  cpu: ['0', '0.0005', '1500u', '100m', '1', '2.5'],
  memory: ['0', '1500m', '100M', '0.1Gi', '1e9', '1Gi'],
};
const POD_AMOUNTS = { cpu: ['8', '12500m'], memory: ['6G', '8Gi'] };

function requirements(
  dice: Dice,
  amounts: Record<string, string[]>,
  exact: Record<string, string>,
): ResourceRequirements {
  const half = (from: number, to?: number): Record<string, string[]> =>
    Object.fromEntries(
      Object.entries(amounts).map(([name, all]) => [name, all.slice(from * all.length, to && to * all.length)]),
    );
  return {
    requests: { ...dice.some(50, half(0, 0.5)), ...dice.maybe(50, exact) },
    limits: { ...dice.some(60, half(0.5)), ...exact },
  };
}

export function sizedPod(dice: Dice): PodSpec {
  const container = (name: string): Container => {
    const exact = {
      ...dice.some(30, { 'nvidia.com/gpu': ['0', '1', '4'] }),
      ...dice.some(8, { 'hugepages-2Mi': ['2Mi', '64Mi'] }),
    };
    return { name, image: 'ray', resources: dice.maybe(90, requirements(dice, AMOUNTS, exact)) };
  };
  return {
    containers: dice.list(1, 3, (index) => container(`main-${index}`)),
    initContainers: dice.list(0, dice.pick(0, 4), (index) => ({
      ...container(`init-${index}`),
      restartPolicy: dice.maybe(45, 'Always'),
    })),
    resources: dice.maybe(25, requirements(dice, POD_AMOUNTS, dice.some(15, { 'hugepages-2Mi': ['1Gi'] }))),
    overhead: dice.maybe(20, dice.some(60, AMOUNTS)),
  };
}
