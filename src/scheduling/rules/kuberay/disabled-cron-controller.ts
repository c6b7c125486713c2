import { rayCronJob, rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';

export const disabledCronController = defineRule({
  id: 'disabled-cron-controller',
  severity: 'warning',
  stage: 'advice',
  summary: 'A RayCronJob is stored, but no controller reads it.',
  explanation: `The controller is behind the feature gate \`RayCronJob\`, which is off by default. The object is then
accepted, with no event or status, and no job ever runs. rayfit still judges its spec as the controller would.`,
  example: () => ({ bad: [rayCronJob()], good: [rayJob()] }),
  check: (scope) =>
    (scope.target.gateIsOn('RayCronJob') ? [] : scope.all('RayCronJob')).flatMap(({ root }) =>
      fault(
        root.get('kind'),
        'no job runs while the feature gate `RayCronJob` is off',
        "switch it on, both in the operator and in rayfit's `featureGates`",
      ),
    ),
});
