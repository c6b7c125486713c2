import { parseGoDuration } from '../../kuberay/duration';
import { parseInt64 } from '../../model/labels';
import { rayService } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';

const ANNOTATION = 'ray.io/initializing-timeout';

export const invalidInitializingTimeout = defineRule({
  id: 'invalid-initializing-timeout',
  severity: 'error',
  stage: 'object',
  summary: 'The annotation `ray.io/initializing-timeout` is not a positive duration.',
  explanation: `From KubeRay 1.5 the operator refuses a RayService unless the value is a positive Go duration, such as
\`30m\` or \`1h30m\`, or a positive whole number of seconds. Go has no unit for days.`,
  example: () => ({
    bad: [rayService({ metadata: { annotations: { [ANNOTATION]: '1d' } } })],
    good: [rayService({ metadata: { annotations: { [ANNOTATION]: '24h' } } })],
  }),
  *check(scope) {
    if (!scope.target.kuberayAtLeast('1.5')) return;
    for (const manifest of scope.all('RayService')) {
      const text = manifest.annotation(ANNOTATION);
      if (!text || (parseGoDuration(text) ?? parseInt64(text) ?? 0n) > 0n) continue;
      yield* fault(
        manifest.annotations.at(ANNOTATION),
        `the timeout \`${text}\` is not a positive duration`,
        'write it as `30m`, `24h` or a number of seconds',
      );
    }
  },
});
