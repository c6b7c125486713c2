import { parseJson } from '../../ray/json';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob, nonEmpty } from './checks';

export const invalidEntrypointResources = defineRule({
  id: 'invalid-entrypoint-resources',
  severity: 'warning',
  stage: 'advice',
  summary: 'The `entrypointResources` of a RayJob are not a JSON map of numbers.',
  explanation: `The field is a string that holds JSON, and is first read when the job is submitted. The cluster
starts, and the submission then fails.`,
  example: () => ({
    bad: [rayJob({ spec: { entrypointResources: 'licence: 1' } })],
    good: [rayJob({ spec: { entrypointResources: '{"licence": 1}' } })],
  }),
  check: eachJob((job) => {
    const at = nonEmpty(job.get('entrypointResources'));
    return fault(
      at && !isAmounts(parseJson(at.value)) && at,
      '`entrypointResources` is not a JSON map of numbers',
      'write it as `\'{"name": 1}\'`',
    );
  }),
});

function isAmounts(value: unknown): boolean {
  return (
    typeof value === 'object' &&
    !Array.isArray(value) &&
    Object.values(value ?? {}).every((amount) => typeof amount === 'number')
  );
}
