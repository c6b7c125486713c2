import { describeGroup } from '../../kuberay/cluster';
import { START_FLAGS } from '../../ray/start/flags';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { eachStart, withParams } from './shared';

export const misplacedStartFlag = defineRule({
  id: 'misplaced-start-flag',
  severity: 'error',
  stage: 'ray',
  summary: "A worker has an option that is only for the head, or the head has a worker's.",
  explanation: `A worker aborts on any value of \`port\`, \`redis-shard-ports\` or \`include-dashboard\`, with "should only
be specified when starting head node". With \`head\` it tries to be a head and never joins. On the head, \`address\` is
a deprecated way to name an external Redis, which gives a warning.`,
  example: () => ({
    bad: [rayCluster({ workers: withParams({ port: '6379' }) })],
    good: [rayCluster({ head: withParams({ port: '6379' }) })],
  }),
  check: eachStart(function* ({ group, options, mode, complete }) {
    const [head, address] = [options.get('head'), options.get('address')];
    const misplaced = [...options.values()].filter(({ name }) => !head && START_FLAGS.get(name)?.headOnly);
    if (head && !group.isHead) misplaced.push(head);
    for (const { name, at } of group.isHead ? [] : misplaced) {
      const message = `\`--${name}\` is only for the head, but ${describeGroup(group)} has it`;
      const unproven = mode === 'own' && (name === 'head' || !complete);
      yield { at, message, help: 'remove it from the worker group', unproven };
    }
    if (group.isHead && head && address) {
      const message = 'on the head, `--address` names an external Redis and not the head itself';
      yield { at: address.at, message, help: 'remove it; for Redis use `gcsFaultToleranceOptions`', unproven: true };
    }
  }),
});
