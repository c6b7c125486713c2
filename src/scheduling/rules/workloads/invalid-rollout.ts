import type { LeaderWorkerSetSpec, RollingUpdateConfiguration } from '../../../imports/types';
import type { UpdateStrategy } from '../../model/builtin-kinds';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { notAmong, outside } from './checks';
import { leaderWorkerSet } from './examples';
import { leaderWorkerSetsOf } from './views';

type Rolling = Field<RollingUpdateConfiguration | undefined>;
type Amount = number | string;

export const invalidRollout = defineRule({
  id: 'invalid-rollout',
  severity: 'error',
  stage: 'object',
  summary: 'A rolling update is malformed, or could never replace a pod.',
  explanation: `\`maxUnavailable\` and \`maxSurge\` are whole numbers or percentages such as \`25%\`, and cannot both
be 0. A LeaderWorkerSet rounds a percentage of \`maxUnavailable\` down, so \`10%\` of three groups is 0. A DaemonSet
takes only one of the two above 0. \`rollingUpdate\` goes only with the type \`RollingUpdate\`, and a Deployment's
\`progressDeadlineSeconds\` (600 by default) must exceed its \`minReadySeconds\`.`,
  example: () => {
    const objects = (maxSurge: number): object[] => [
      leaderWorkerSet({ spec: { rolloutStrategy: { rollingUpdateConfiguration: { maxUnavailable: 0, maxSurge } } } }),
    ];
    return { bad: objects(0), good: objects(1) };
  },
  *check(scope) {
    for (const spec of leaderWorkerSetsOf(scope)) yield* groupFaults(spec);
    for (const spec of scope.all('Deployment').map(({ root }) => root.get('spec'))) {
      const { minReadySeconds = 0, progressDeadlineSeconds = 600 } = spec.value;
      yield* strategyFaults(spec.get('strategy'), 'Recreate', deploymentFaults);
      yield* outside(
        spec.get('progressDeadlineSeconds').holding(progressDeadlineSeconds),
        minReadySeconds + 1,
        Infinity,
        'make it greater than `minReadySeconds`',
      );
    }
    for (const { root } of scope.all('DaemonSet'))
      yield* strategyFaults(root.get('spec').get('updateStrategy'), 'OnDelete', daemonFaults);
    // Its `maxUnavailable` is behind a gate, and dropped unread.
    for (const { root } of scope.all('StatefulSet'))
      yield* strategyFaults(root.get('spec').get('updateStrategy'), 'OnDelete', () => []);
  },
});

function strategyFaults(
  strategy: Field<UpdateStrategy | undefined>,
  other: string,
  check: (rolling: Rolling) => Finding[],
): Finding[] {
  const type = strategy.value?.type || 'RollingUpdate';
  const rolling = strategy.get('rollingUpdate');
  if (type === 'RollingUpdate') return check(rolling);
  if (type !== other) return notAmong(strategy.get('type'), ['RollingUpdate', other]);
  return fault(
    strategy.manifest.type !== 'DaemonSet' && rolling.present(),
    `\`rollingUpdate\` does not go with \`${type}\``,
    'remove it',
  );
}

/** The number, with or without its `%`. */
function figure(amount: Amount): number {
  return typeof amount === 'number' ? amount : parseInt(amount, 10);
}

function amountFaults(at: Field<Amount | undefined>, mostPercent = 100): Finding[] {
  const { value } = at;
  if (typeof value !== 'string') return outside(at, 0);
  if (!/^\d+%$/.test(value))
    return fault(
      at,
      `\`${value}\` is neither a number nor a percentage`,
      'write a number with no quotes, or as in `25%`',
    );
  return fault(figure(value) > mostPercent && at, `\`${value}\` is more than all`, 'give at most `100%`');
}

function rollingFaults(rolling: Rolling, isStalled: boolean, mostSurge?: number): Finding[] {
  const at = rolling.get('maxUnavailable');
  const malformed = [...amountFaults(at), ...amountFaults(rolling.get('maxSurge'), mostSurge)];
  if (malformed.length > 0) return malformed;
  const message = '`maxUnavailable` and `maxSurge` both come to 0, so no update could proceed';
  return fault(isStalled && at, message, 'raise one of them to at least 1');
}

function deploymentFaults(rolling: Rolling): Finding[] {
  const { maxUnavailable = '25%', maxSurge = '25%' } = rolling.value ?? {};
  return rollingFaults(rolling, figure(maxUnavailable) === 0 && figure(maxSurge) === 0, Infinity);
}

function daemonFaults(rolling: Rolling): Finding[] {
  const { maxUnavailable = 1, maxSurge = 0 } = rolling.value ?? {};
  const [unavailable, surge] = [figure(maxUnavailable), figure(maxSurge)];
  const message = 'a DaemonSet cannot surge while pods may be unavailable';
  return [
    ...rollingFaults(rolling, unavailable === 0 && surge === 0),
    ...fault(unavailable > 0 && surge > 0 && rolling.get('maxSurge'), message, 'set `maxUnavailable: 0`'),
  ];
}

function groupFaults(spec: Field<LeaderWorkerSetSpec>): Finding[] {
  const rolling = spec.get('rolloutStrategy').get('rollingUpdateConfiguration');
  const { maxUnavailable = 1, maxSurge = 0 } = rolling.value ?? {};
  const { replicas = 1 } = spec.value;
  const unavailable =
    typeof maxUnavailable === 'number' ? maxUnavailable : Math.floor((figure(maxUnavailable) * replicas) / 100);
  return rollingFaults(rolling, replicas > 0 && unavailable === 0 && figure(maxSurge) === 0);
}
