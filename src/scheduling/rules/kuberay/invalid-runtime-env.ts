import { mappingFault } from '../../kuberay/embedded-yaml';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob } from './checks';

export const invalidRuntimeEnv = defineRule({
  id: 'invalid-runtime-env',
  severity: 'error',
  stage: 'object',
  summary: 'The `runtimeEnvYAML` of a RayJob is not a YAML mapping.',
  explanation: `The field is a string that holds a YAML document. The operator parses it, and fails the job if it is
malformed, or is a list or a plain value. Its keys are left for Ray to judge.`,
  example: () => ({
    bad: [rayJob({ spec: { runtimeEnvYAML: '- torch' } })],
    good: [rayJob({ spec: { runtimeEnvYAML: 'pip: [torch]' } })],
  }),
  check: eachJob((job) => {
    const at = job.get('runtimeEnvYAML');
    const problem = at.value && mappingFault(at.value);
    return problem
      ? fault(at, `\`runtimeEnvYAML\` ${problem}`, 'write a `|` block of keys such as `pip` and `env_vars`')
      : [];
  }),
});
