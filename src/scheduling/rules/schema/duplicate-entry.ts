import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const duplicateEntry = defineWalkRule({
  id: 'duplicate-entry',
  summary: 'Two items of a list have the same key.',
  explanation:
    'The API server refuses the object with "Duplicate value". Containers and volumes are keyed by name, mounts ' +
    'by path, and ports by number and protocol. A custom resource keys `env` by name too, so it refuses a ' +
    'repeated variable that a plain Pod would take.',
  example: () => ({
    bad: [
      rayCluster({
        workers: {
          container: {
            env: [
              { name: 'MODE', value: 'a' },
              { name: 'MODE', value: 'b' },
            ],
          },
        },
      }),
    ],
    good: [rayCluster({ workers: { container: { env: [{ name: 'MODE', value: 'b' }] } } })],
  }),
});
