import { parsedField } from '../../kuberay/embedded-yaml';
import { runtimeEnvRefusals } from '../../ray/runtime-env';
import { rayJob } from '../examples';
import { eachJob } from '../kuberay/checks';
import { defineRule } from '../rule';

export const refusedRuntimeEnv = defineRule({
  id: 'refused-runtime-env',
  severity: 'warning',
  stage: 'ray',
  summary: 'Ray refuses the `runtimeEnvYAML` of a job.',
  explanation: `The operator checks only that the text is a YAML mapping. The cluster starts, and the submission then fails
if \`env_vars\` is not a mapping of strings, or if more than one of \`pip\`, \`uv\` and \`conda\` is given. Unquoted, \`1\`,
\`true\` and \`yes\` are not strings.`,
  example: () => ({
    bad: [rayJob({ spec: { runtimeEnvYAML: 'env_vars:\n  EPOCHS: 3\n' } })],
    good: [rayJob({ spec: { runtimeEnvYAML: 'env_vars:\n  EPOCHS: "3"\n' } })],
  }),
  check: eachJob(function* (job) {
    const at = job.get('runtimeEnvYAML');
    for (const { text, help } of runtimeEnvRefusals(parsedField(at))) {
      yield { at, message: `Ray refuses \`runtimeEnvYAML\`, which ${text}`, help };
    }
  }),
});
