import { frameworkOf, rolesOf, TRAINING_KINDS } from '../../readers/neighbours/frameworks';
import { defineRule } from '../rule';
import { trainingJob } from './examples';

export const missingTrainingContainer = defineRule({
  id: 'missing-training-container',
  severity: 'error',
  stage: 'object',
  summary: 'A role of a Kubeflow job lacks the container that its operator configures, or an image.',
  explanation: `The operator finds its container by name: \`pytorch\`, \`tensorflow\`, \`xgboost\` or \`jax\`. The
webhook refuses a role without it, and any container without an image.`,
  example: () => {
    const objects = (name: string): object[] => [
      trainingJob('PyTorchJob', { Worker: {} }, { template: { container: { name } } }),
    ];
    return { bad: objects('trainer'), good: objects('pytorch') };
  },
  *check(scope) {
    for (const job of scope.all(...TRAINING_KINDS)) {
      const { container: expected } = frameworkOf(job);
      for (const [role, spec] of rolesOf(job).entries()) {
        const list = spec.get('template').get('spec').get('containers');
        const containers = list.items();
        if (!containers.some(({ value }) => value.name === expected)) {
          yield {
            at: containers[0]?.get('name') ?? list,
            message: `\`${role}\` has no container named \`${expected}\``,
            help: `name the container that trains \`${expected}\``,
          };
        }
        for (const container of containers.filter(({ value }) => !value.image)) {
          yield {
            at: container.get('image'),
            message: `the container \`${container.value.name}\` has no image`,
            help: 'set `image`',
          };
        }
      }
    }
  },
});
