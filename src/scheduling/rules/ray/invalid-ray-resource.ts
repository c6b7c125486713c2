import { envOf } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { entryOf, type Labels } from '../../model/labels';
import { parseJsonObject } from '../../ray/json';
import { HEAD_RESOURCE, RESOURCE_FLAGS, RESOURCES_VARIABLE } from '../../ray/node';
import { integerOption, textOption } from '../../ray/start';
import { defineRule } from '../rule';
import { eachStart, workersExample } from './shared';

const LARGEST_AMOUNT = 1e14;
const OWN_FLAGS: Labels = { ...RESOURCE_FLAGS, object_store_memory: 'object-store-memory' };

export const invalidRayResource = defineRule({
  id: 'invalid-ray-resource',
  severity: 'error',
  stage: 'ray',
  summary: 'A Ray node is given a resource with a reserved name, or an amount that is not a whole number.',
  explanation: `A node's resources must be whole numbers from 0 to 1e14, or \`ray start\` exits with "Resource quantities
must all be whole numbers". Tasks may ask for fractions, so scale the unit up. \`CPU\`, \`GPU\`, \`memory\` and
\`object_store_memory\` have options of their own, and are refused inside \`--resources\`.`,
  example: () => workersExample({ group: { resources: { slot: '0.5' } } }, { group: { resources: { slot: '1' } } }),
  check: eachStart(function* (start) {
    const unproven = envOf(start.group, RESOURCES_VARIABLE) !== undefined;
    for (const [name, flag] of Object.entries(RESOURCE_FLAGS)) {
      const [at, amount] = [start.options.get(flag)?.at, integerOption(start, flag)];
      if (at && amount !== undefined) yield* amountFaults(at, name, amount, unproven);
    }
    const source = start.options.get('resources')?.at;
    if (!source) return;
    for (const [name, amount] of parseJsonObject(textOption(start, 'resources') ?? '') ?? []) {
      const at = source.at(name).present() ?? source;
      const flag = entryOf(OWN_FLAGS, name);
      if (flag === undefined && name !== HEAD_RESOURCE) {
        yield* amountFaults(at, name, amount, unproven);
        continue;
      }
      const help = flag ? `use the \`${flag}\` param instead` : 'choose another name';
      yield { at, message: `\`${name}\` cannot be a custom resource`, help };
    }
  }),
});

function* amountFaults(at: Field, name: string, amount: unknown, unproven: boolean): Iterable<Finding> {
  if (typeof amount === 'number' && Number.isInteger(amount) && amount >= 0 && amount <= LARGEST_AMOUNT) return;
  yield {
    at,
    message: `a Ray node cannot have ${JSON.stringify(amount)} of \`${name}\``,
    help: 'give a whole number from 0 to 1e14, unquoted in JSON; tasks may still ask for fractions',
    unproven: unproven || typeof amount === 'boolean',
  };
}
