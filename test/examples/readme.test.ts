import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tryProgram } from '../support/examples';

const readme = readFileSync(join(__dirname, '../../README.md'), 'utf8');
const block = (language: string) => new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 's').exec(readme)![1]!;
/** The test runs the program from memory, where it has no file. */
const withoutPlaces = (text: string) => text.replace(/ \(\S+:\d+:\d+\)|(?<=--> )\S+:\d+:\d+ +/g, '');

test('the diagnostic in the README is what its example gives', () => {
  const { error } = tryProgram(block('ts').replace('gpus: 4, cpu', 'gpus: 8, cpu'));
  expect(withoutPlaces(String(error))).toContain(withoutPlaces(block('text')));
});
