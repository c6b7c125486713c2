import { rayCluster } from '../examples';
import { defineWalkRule } from './walk-rule';

export const invalidMetadata = defineWalkRule({
  id: 'invalid-metadata',
  summary: 'A label or annotation of the object is malformed or too large.',
  explanation:
    'A key is an optional DNS prefix and `/`, then at most 63 letters, digits, `-`, `_` and `.`, with a letter or ' +
    "digit at each end. A label's value is empty or has the form of that last part; keep free text in an " +
    'annotation. All annotations together may take 256 KiB. The API server refuses anything else.',
  example: () => ({
    bad: [rayCluster({ metadata: { labels: { team: 'ml research' } } })],
    good: [rayCluster({ metadata: { labels: { team: 'ml-research' } } })],
  }),
});
