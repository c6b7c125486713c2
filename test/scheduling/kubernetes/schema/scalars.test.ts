import { asGoReadsQuantity } from '../../../../src/scheduling/kubernetes/schema/scalars';

test.each(['Gi', '-.m', 'e3', 'E+12', ' e-9'])('Go reads %p as zero', (text) => {
  expect(asGoReadsQuantity(text)).toBe('0');
});

test.each(['Pi', 'Ei', 'e-10', 'e', ''])('Go does not read %p as zero', (text) => {
  expect(asGoReadsQuantity(text)).toBe(text);
});
