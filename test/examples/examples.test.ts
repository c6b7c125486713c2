import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadAll } from 'js-yaml';
import { validateAgainstCrd } from '../support/crd-validator';
import { CONFIG_EXAMPLES, EXAMPLES, runConfigExample, runExample } from '../support/examples';

/** Each example has a YAML file of its own, which `jest --updateSnapshot` writes. */
function snapshotOf(name: string, output: string): string {
  const file = join(__dirname, 'snapshots', `${name}.snap.txt`);
  if ((expect.getState().snapshotState as any)._updateSnapshot === 'all') writeFileSync(file, output);
  return existsSync(file) ? readFileSync(file, 'utf8') : 'no snapshot yet: run jest with --updateSnapshot';
}

describe.each([...EXAMPLES, ...CONFIG_EXAMPLES])('%s', (name) => {
  const run = EXAMPLES.includes(name) ? runExample : runConfigExample;
  let example: ReturnType<typeof run>;
  beforeAll(() => {
    example = run(name);
  });

  test('matches its snapshot', () => {
    const output = Object.entries(example.files)
      .map(([file, text]) => `# ${file}\n${text}`)
      .join('\n');
    expect(output).toBe(snapshotOf(name, output));
  });

  test('writes the same bytes on a second run', () => {
    expect(run(name).files).toEqual(example.files);
  });

  test('has no findings', () => {
    expect(example.report.diagnostics).toEqual([]);
  });

  test('writes every object, and each passes its CRD', () => {
    const written = Object.values(example.files).flatMap((text) => loadAll(text));
    expect(written).toHaveLength(example.objects.length);
    expect(written).toEqual(expect.arrayContaining([...example.objects]));
    expect(written.flatMap(validateAgainstCrd)).toEqual([]);
  });
});
