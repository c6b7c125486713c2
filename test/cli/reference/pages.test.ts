import { catalogue } from '../../../src/cli/reference/catalogue';
import { exampleDiff } from '../../../src/cli/reference/example-diff';
import { referencePages } from '../../../src/cli/reference/pages';
import { rayfit } from '../../support/cli';

const ids = [...catalogue().values()].flat().map(({ id }) => id);
const pages = referencePages(catalogue());

test('the index links to a heading for each id', () => {
  const links = [...pages.get('rules.md')!.matchAll(/^\| \[.*?\]\((.*?)#(.*?)\)/gm)];
  expect(links.map(([, , id]) => id)).toEqual([...new Set(ids)]);
  for (const [, page, id] of links) expect(pages.get(page!)).toContain(`\n## ${id}\n`);
});

test('`explain` prints the page of the reference', async () => {
  const { stdout } = await rayfit('explain invalid-node-pool');
  expect(stdout).toMatch(/error\[invalid-node-pool\][^]*```diff/);
  expect(pages.get('rules/inventory.md')).toContain(stdout);
});

test('`explain` lists the rules, and guesses at a misspelt one', async () => {
  expect((await rayfit('explain')).stdout.match(/(?<=^ {2})\S+/gm)).toEqual(ids);
  expect(await rayfit('explain invalid-nodepool')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('`invalid-node-pool`?'),
  });
});

test('an example shows only what differs, under its parents', () => {
  const withSize = (size: number) => [
    { kind: 'Same' },
    { kind: 'K', a: 1, spec: { b: 1, list: [{ name: 'x', c: 1, size }] } },
  ];
  expect(exampleDiff(withSize(9), withSize(2)).split('\n')).toEqual([
    '  kind: K',
    '  spec:',
    '    list:',
    '      - name: x',
    '-       size: 9',
    '+       size: 2',
  ]);
});
