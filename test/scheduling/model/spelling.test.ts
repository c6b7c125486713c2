import { closestSpelling, didYouMean } from '../../../src/scheduling/model/spelling';

const FIELDS = ['replicas', 'minReplicas', 'gpus', 'name'];

test.each([
  ['replica', 'replicas'],
  ['minreplicas', 'minReplicas'],
  ['gups', 'gpus'],
  ['image', undefined],
])('%s suggests %s', (word, meant) => {
  expect(closestSpelling(word, FIELDS)).toBe(meant);
});

test('a suggestion is a question', () => {
  expect(didYouMean('gpu', FIELDS)).toBe('did you mean `gpus`?');
});
