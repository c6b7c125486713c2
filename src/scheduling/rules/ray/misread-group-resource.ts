import { parseQuantity, UNIT, wholeUnits } from '../../model/quantity';
import { flagForResource } from '../../ray/start/command';
import { defineRule } from '../rule';
import { eachStart, workersExample } from './shared';

export const misreadGroupResource = defineRule({
  id: 'misread-group-resource',
  severity: 'warning',
  stage: 'ray',
  summary: "KubeRay drops an entry of a group's `resources`, or takes it for something else.",
  explanation: `The operator skips a value that is not a Kubernetes quantity, and says so only in its own log. It takes
every name that ends in \`gpu\`, in any case, for the node's GPU count, so a custom \`big_gpu\` never reaches Ray. Of two
entries that it maps to one option, a random one wins. A fraction of a GPU is rounded up.`,
  example: () => workersExample({ group: { resources: { slot: 'two' } } }, { group: { resources: { slot: '2' } } }),
  check: eachStart(function* ({ group }) {
    const taken = new Map<string, string>();
    for (const [name, text] of Object.entries(group.spec.value.resources ?? {})) {
      const [at, flag] = [group.spec.at('resources', name), flagForResource(name)];
      const earlier = taken.get(flag);
      const amount = parseQuantity(text);
      if (amount === undefined) {
        const message = `\`${text}\` is not a quantity, so the resource \`${name}\` is dropped`;
        yield { at, message, help: 'write a number, or a size such as `16Gi`' };
      } else if (flag === 'num-gpus' && !/^gpu$|\//i.test(name)) {
        const message = `KubeRay takes \`${name}\` for the GPU count, so Ray gets no resource of that name`;
        yield { at, message, help: 'choose a name that does not end in `gpu`' };
      } else if (earlier !== undefined) {
        yield { at, message: `\`${earlier}\` and \`${name}\` both set \`--${flag}\``, help: 'keep one of them' };
      } else if (flag === 'num-gpus' && amount % UNIT !== 0n) {
        const message = `KubeRay rounds \`${name}\` up from ${text} to ${wholeUnits(amount)}`;
        yield { at, message, help: 'give the node whole GPUs; tasks may still ask for fractions' };
      } else if (flag !== 'resources') {
        taken.set(flag, name);
      }
    }
  }),
});
