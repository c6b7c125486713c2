import { describeGroup } from '../../kuberay/cluster';
import { parseJsonObject } from '../../ray/json';
import { START_FLAGS } from '../../ray/start/flags';
import type { StartOption } from '../../ray/start/options';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { eachStart, withParams } from './shared';

export const misplacedStartFlag = defineRule({
  id: 'misplaced-start-flag',
  severity: 'error',
  stage: 'ray',
  summary: "A worker has an option that is only for the head, the head has a worker's, or a node is told neither role.",
  explanation: `A worker aborts on any value of \`port\`, \`redis-shard-ports\` or \`include-dashboard\`, with "should only
be specified when starting head node", and on a \`system-config\` that sets anything. With \`head\` it tries to be a head
and never joins. On the head, \`address\` is a deprecated way to name an external Redis, which gives a warning. A
\`ray start\` of your own needs \`--head\` or \`--address\`.`,
  example: () => ({
    bad: [rayCluster({ workers: withParams({ port: '6379' }) })],
    good: [rayCluster({ head: withParams({ port: '6379' }) })],
  }),
  check: eachStart(function* ({ group, options, mode, complete, user }) {
    const [head, address] = [options.get('head'), options.get('address')];
    const misplaced = [...options.values()].filter((option) => !head && isForHead(option));
    if (head && !group.isHead) misplaced.push(head);
    for (const { name, at } of group.isHead ? [] : misplaced) {
      const message = `\`--${name}\` is only for the head, but ${describeGroup(group)} has it`;
      const unproven = mode === 'own' && (name === 'head' || !complete);
      yield { at, message, help: 'remove it from the worker group', unproven };
    }
    if (user && mode === 'own' && complete && !head && !address) {
      const message = `the \`ray start\` of ${describeGroup(group)} has neither \`--head\` nor \`--address\``;
      yield { at: user.at, message, help: group.isHead ? 'add `--head`' : 'add `--address=$RAY_ADDRESS`' };
    }
    if (group.isHead && head && address) {
      const message = 'on the head, `--address` names an external Redis and not the head itself';
      yield { at: address.at, message, help: 'remove it; for Redis use `gcsFaultToleranceOptions`', unproven: true };
    }
  }),
});

function isForHead({ name, value }: StartOption): boolean {
  if (name !== 'system-config') return START_FLAGS.get(name)?.headOnly === true;
  return value?.known === true && (parseJsonObject(value.text)?.size ?? 0) > 0;
}
