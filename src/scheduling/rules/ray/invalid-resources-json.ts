import { envOf } from '../../kuberay/cluster';
import { isUnresolved } from '../../model/unresolved';
import { parseJsonObject } from '../../ray/json';
import { RESOURCES_VARIABLE } from '../../ray/node';
import { shellQuote } from '../../ray/shell/quote';
import { literalEnv } from '../../ray/start/environment';
import { defineRule } from '../rule';
import { eachStart, withParams, workersExample } from './shared';

export const invalidResourcesJson = defineRule({
  id: 'invalid-resources-json',
  severity: 'error',
  stage: 'ray',
  summary: 'The `resources` option is not a JSON object by the time that it reaches Ray.',
  explanation: `KubeRay pastes \`rayStartParams.resources\` into a shell command, and bash strips the quotes from bare JSON
and splits it at spaces and commas. \`ray start\` then exits with "is not a valid JSON string". The value needs shell
quotes inside the YAML string. The group's own \`resources\` field, from KubeRay 1.5, avoids all this.`,
  example: () => workersExample(withParams({ resources: '{"slot": 1}' }), withParams({ resources: `'{"slot": 1}'` })),
  check: eachStart(function* ({ options, group }) {
    const { at, value, detached } = options.get('resources') ?? {};
    if (at && (value ? value.known && !parseJsonObject(value.text) : detached)) {
      const written = typeof at.value === 'string' && parseJsonObject(at.value) ? at.value.trim() : undefined;
      yield {
        at,
        message: written
          ? 'the shell takes the quotes out of the `resources` JSON'
          : '`--resources` is not a JSON object',
        notes: value && !detached ? [`Ray gets \`${value.text}\``] : [],
        help: `write ${JSON.stringify(shellQuote(written ?? '{"name": 1}'))}, or use the group's \`resources\` field`,
      };
    }
    const [variable, text] = [envOf(group, RESOURCES_VARIABLE), literalEnv(group, RESOURCES_VARIABLE)];
    if (variable && text && !isUnresolved(text) && !parseJsonObject(text)) {
      const message = `\`${RESOURCES_VARIABLE}\` is not a JSON object`;
      yield { at: variable.at('value'), message, help: 'write plain JSON, with no shell quotes: `{"name": 1}`' };
    }
  }),
});
