import { copyFileSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { runExample } from '../support/examples';
import { CHECKOUT, commitWorkingTree, installFromGit, installTarballWithPulumi, run } from './consumers';

const MINUTE = 60_000;
const QUICK_START = join(CHECKOUT, 'examples/quick-start.ts');
const ENTRIES = { rayfit: 'RayClusterChart', 'rayfit/scheduling': 'check', 'rayfit/manifests': 'parseManifests' };
const WITH_PULUMI = { ...ENTRIES, 'rayfit/pulumi': 'Manifests' };

// Two installs cover both ways to get the package, and both its lives: without Pulumi and with it.
const root = realpathSync(mkdtempSync(join(tmpdir(), 'rayfit-package-')));
const [fromGit, fromTarball] = [join(root, 'git'), join(root, 'tarball')];

jest.setTimeout(10 * MINUTE);

beforeAll(async () => {
  const repository = await commitWorkingTree(join(root, 'repository'));
  await Promise.all([installFromGit(fromGit, repository), installTarballWithPulumi(fromTarball, repository)]);
}, 30 * MINUTE);

afterAll(() => rmSync(root, { recursive: true, force: true }));

function node(folder: string, type: 'commonjs' | 'module', script: string) {
  return run(folder, process.execPath, `--input-type=${type}`, '--eval', script);
}

function importsOf(entries: Record<string, string>) {
  const lines = Object.entries(entries).map(([entry, name]) => `import { ${name} } from '${entry}';`);
  return `${lines.join('\n')}\nconsole.log([${Object.values(entries).join()}].map((each) => each.name).join());\n`;
}

/** The errors in a project's own files and in rayfit's declarations. Those of other packages are not ours to mend. */
function compile(folder: string, files: string[], settings: object): string[] {
  const typeRoots = [join(CHECKOUT, 'node_modules/@types')];
  const json = { strict: true, target: 'es2022', outDir: 'out', types: ['node'], typeRoots, ...settings };
  const { options, errors } = ts.convertCompilerOptionsFromJson(json, folder);
  const program = ts.createProgram(
    files.map((file) => join(folder, file)),
    options,
  );
  const ours = program.getSourceFiles().filter(({ fileName }) => !/node_modules\/(?!rayfit\/)/.test(fileName));
  const diagnostics = [
    ...errors,
    ...program.getOptionsDiagnostics(),
    ...ours.flatMap((file) => program.getSemanticDiagnostics(file)),
  ];
  for (const file of files) program.emit(program.getSourceFile(join(folder, file)));
  return diagnostics.map(
    ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
  );
}

async function expectQuickStart(folder: string, file: string) {
  rmSync(join(folder, 'dist'), { recursive: true, force: true });
  await run(folder, process.execPath, file);
  const { files } = runExample('quick-start');
  expect(Object.keys(files)).toHaveLength(2);
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(folder, 'dist', name), 'utf8')).toBe(text);
}

describe.each([
  ['installed from git, without Pulumi', fromGit, ENTRIES],
  ['packed, with Pulumi', fromTarball, WITH_PULUMI],
])('%s', (_, folder, entries) => {
  const names = `${Object.values(entries).join()}\n`;

  test('each entry point loads from CommonJS and from ESM', async () => {
    const required = Object.entries(entries).map(([entry, name]) => `require('${entry}').${name}.name`);
    expect(await node(folder, 'commonjs', `console.log([${required.join()}].join())`)).toBe(names);
    expect(await node(folder, 'module', importsOf(entries))).toBe(names);
  });

  test('the quick start runs as ESM, and the command checks what it wrote', async () => {
    copyFileSync(QUICK_START, join(folder, 'quick-start.mjs'));
    await expectQuickStart(folder, 'quick-start.mjs');
    const report = await run(folder, join(folder, 'node_modules/.bin/rayfit'), 'check', 'dist', '--format', 'json');
    // Pools render nothing, so the files alone do not show that a node has the workers' 256Gi.
    expect(JSON.parse(report)).toMatchObject({
      diagnostics: [{ rule: 'oversized-worker', severity: 'warning', location: { file: 'dist/train.k8s.yaml' } }],
      workloads: [{ object: { name: 'train' }, verdict: 'unknown' }],
    });
  });

  test('TypeScript compiles the quick start and each entry point, as CommonJS and as ESM', async () => {
    copyFileSync(QUICK_START, join(folder, 'quick-start.ts'));
    for (const file of ['entries.ts', 'entries.mts']) writeFileSync(join(folder, file), importsOf(entries));
    expect(compile(folder, ['quick-start.ts', 'entries.ts', 'entries.mts'], { module: 'node16' })).toEqual([]);
    await expectQuickStart(folder, 'out/quick-start.js');
  });
});

test('without Pulumi, `rayfit/pulumi` says what to install', async () => {
  expect(existsSync(join(fromGit, 'node_modules/@pulumi'))).toBe(false);
  const script = "try { require('rayfit/pulumi') } catch (error) { console.log(error.message) }";
  expect(await node(fromGit, 'commonjs', script)).toContain('run `npm install @pulumi/pulumi @pulumi/kubernetes`');
});

describe('with Pulumi', () => {
  test('no other entry point loads it', async () => {
    const script = `${JSON.stringify(Object.keys(ENTRIES))}.forEach((entry) => require(entry));
      console.log(Object.keys(require.cache).filter((file) => file.includes('@pulumi')).join())`;
    expect(await node(fromTarball, 'commonjs', script)).toBe('\n');
  });

  test('the example compiles under legacy module resolution, and registers its objects', async () => {
    copyFileSync(join(CHECKOUT, 'examples/pulumi/index.ts'), join(fromTarball, 'example.ts'));
    writeFileSync(join(fromTarball, 'legacy.ts'), importsOf(WITH_PULUMI));
    const legacy = { module: 'commonjs', moduleResolution: 'node10', ignoreDeprecations: '6.0' };
    expect(compile(fromTarball, ['example.ts', 'legacy.ts'], legacy)).toEqual([]);

    const script = `const { runtime } = require('@pulumi/pulumi');
      const newResource = ({ name, inputs }) => (console.log(name), { id: name, state: inputs });
      runtime.setMocks({ newResource, call: () => ({}) }, 'project').then(() => {
        runtime.setAllConfig({ 'project:apiKey': 'key' });
        require('./out/example');
      })`;
    expect(existsSync(join(fromTarball, 'node_modules/@pulumi/policy'))).toBe(false);
    expect(await node(fromTarball, 'commonjs', script)).toBe(
      'ray\nray:Namespace/ml\nray:Secret/ml/credentials\nray:RayCluster/ml/train\n',
    );
  });
});
