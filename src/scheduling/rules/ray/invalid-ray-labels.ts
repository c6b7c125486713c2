import { envOf } from '../../kuberay/cluster';
import { labelValueFault } from '../../model/names';
import { isBefore } from '../../model/versions';
import { parseJsonObject } from '../../ray/json';
import { LABELS_VARIABLE, parseLabelsOption } from '../../ray/node';
import { rayLabelKeyFault } from '../../ray/selectors';
import { literalEnv } from '../../ray/start/environment';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { eachStart } from './shared';

/** Earlier releases take `--labels` only as JSON. */
const PAIRS_SINCE = '2.45';

function labelledOn(rayVersion: string): object {
  const container = { image: `rayproject/ray:${rayVersion}` };
  const workers = { container, group: { labels: { tier: 'spot' } } };
  return rayCluster({ cluster: { rayVersion }, head: { container }, workers });
}

export const invalidRayLabels = defineRule({
  id: 'invalid-ray-labels',
  severity: 'error',
  stage: 'ray',
  summary: '`ray start` cannot read the labels that it is given.',
  explanation: `KubeRay writes a group's \`labels\` as \`--labels=key=value,...\`, a form that Ray reads from ${PAIRS_SINCE}
on. An earlier Ray takes only JSON, and aborts. Keys and values have at most 63 letters, digits, \`-\`, \`_\` and \`.\`,
and a key may have a prefix. The JSON form may not set a key under \`ray.io/\`.`,
  example: () => ({ bad: [labelledOn('2.43.0')], good: [labelledOn('2.56.0')] }),
  check: eachStart(function* ({ options, release, group }) {
    const [variable, overrides] = [envOf(group, LABELS_VARIABLE), literalEnv(group, LABELS_VARIABLE)];
    if (variable && overrides && !parseJsonObject(overrides)) {
      const message = `\`${LABELS_VARIABLE}\` is not a JSON object`;
      yield { at: variable.at('value'), message, help: 'write plain JSON: `{"key": "value"}`' };
    }
    const { at, value } = options.get('labels') ?? {};
    if (!at || !value?.known) return;
    const fault = labelsFault(value.text);
    if (fault) {
      yield { at, message: `\`--labels\` ${fault}`, help: 'write `key=value` pairs, with commas between them' };
    } else if (isBefore(release.version, PAIRS_SINCE) && !parseJsonObject(value.text)) {
      const message = `Ray ${release.version} cannot read labels written as \`key=value\``;
      yield { at, message, help: `use Ray ${PAIRS_SINCE} or later, or remove the labels`, unproven: !release.proven };
    }
  }),
});

function labelsFault(text: string): string | undefined {
  const labels = parseLabelsOption(text);
  if (!labels) return 'is neither `key=value` pairs nor a JSON object';
  const isJson = parseJsonObject(text) !== undefined;
  for (const [key, value] of labels) {
    if (typeof value !== 'string') return `gives \`${key}\` a value that is not a string`;
    if (isJson && key.startsWith('ray.io/')) return `may not set \`${key}\` in its JSON form`;
    const [keyFault, valueFault] = isJson ? [] : [rayLabelKeyFault(key), labelValueFault(value)];
    if (keyFault) return `has the key \`${key}\`, which ${keyFault}`;
    if (valueFault) return `has the value \`${value}\`, which ${valueFault}`;
  }
  return undefined;
}
