import { join } from 'node:path';
import { isShort } from '../../src/cli/tuning';
import { folderWith } from '../support/cli';

const folder = folderWith({ 'a.yaml': 'x'.repeat(60_000), 'b.yaml': 'x'.repeat(60_000) });
const [a, b] = [join(folder, 'a.yaml'), join(folder, 'b.yaml')];

test.each([
  ['a small file among flags', [a, '--format', 'json'], true],
  ['a path through a file', [join(a, 'more')], true],
  ['files that are large together', [a, b], false],
  ['a folder', [folder], false],
  ['standard input', ['-'], false],
  ['a live cluster', [a, '--cluster'], false],
])('%s', (_, args, expected) => {
  expect(isShort(args)).toBe(expected);
});
