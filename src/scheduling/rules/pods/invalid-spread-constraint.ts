import { HOSTNAME_LABEL } from '../../model/labels';
import { spreading } from '../examples';
import { fault, inRange, oneOf, required } from './checks';
import { definePodRule, workerExample } from './pod-rule';
import { podSelectorFaults } from './selectors';

export const invalidSpreadConstraint = definePodRule({
  id: 'invalid-spread-constraint',
  summary: 'A topology spread constraint is malformed.',
  explanation: `The API server refuses the pod. \`maxSkew\` and \`minDomains\` are at least 1, and \`minDomains\` goes
only with \`DoNotSchedule\`.`,
  example: workerExample({ pod: spreading(HOSTNAME_LABEL, { maxSkew: 0 }) }, { pod: spreading(HOSTNAME_LABEL) }),
  *faults({ spec, template }) {
    for (const constraint of spec.get('topologySpreadConstraints').items()) {
      const [action, minDomains] = [constraint.get('whenUnsatisfiable'), constraint.get('minDomains')];
      yield* inRange(constraint.get('maxSkew'), 1);
      yield* required(constraint.get('topologyKey'), 'a spread constraint');
      yield* [...required(action, 'a spread constraint'), ...oneOf(action, ['DoNotSchedule', 'ScheduleAnyway'])];
      yield* minDomains.value !== undefined && action.value === 'ScheduleAnyway'
        ? fault(
            minDomains,
            '`minDomains` needs `whenUnsatisfiable: DoNotSchedule`',
            'remove it, or use `DoNotSchedule`',
          )
        : inRange(minDomains, 1);
      yield* oneOf(constraint.get('nodeAffinityPolicy'), ['Honor', 'Ignore']);
      yield* oneOf(constraint.get('nodeTaintsPolicy'), ['Honor', 'Ignore']);
      yield* podSelectorFaults(constraint, template.value.metadata?.labels);
    }
  },
});
