import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const invalidValue = defineWalkRule({
  id: 'invalid-value',
  summary: 'A value is outside the choices, form or bounds that its schema allows.',
  explanation:
    'The API server refuses the object with "Unsupported value", "Invalid value", "Too long" or "Too many". ' +
    'Choices are case-sensitive, and most counts are 32-bit integers.',
  example: () => ({
    bad: [rayCluster({ cluster: { autoscalerOptions: { upscalingMode: 'default' } } })],
    good: [rayCluster({ cluster: { autoscalerOptions: { upscalingMode: 'Default' } } })],
  }),
});
