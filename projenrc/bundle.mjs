// Writes what src/cli/bundle.ts loads: `rayfit check` as one file, and its bytecode. It runs after `tsc`.
import { Buffer, isAscii } from 'node:buffer';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import process from 'node:process';
import { build } from 'esbuild';
import { dump } from 'js-yaml';
import { PLUGINS } from './bundle-plugins.mjs';

const require = createRequire(import.meta.url);
const { BUNDLE, BYTECODE, loadBundle } = require('../lib/cli/bundle.js');
const { RULES } = require('../lib/scheduling/rules');

const BUNDLED_PACKAGES = ['commander', 'js-yaml'];
const REHEARSED_RULES = [
  'untolerated-taint',
  'unreachable-maximum',
  'no-room-in-topology',
  'invalid-env',
  'invalid-volume-mount',
  'shell-breaking-param',
  'invalid-node-pool',
  'cpu-pod-on-gpu-node',
];

// V8 takes any bytecode whose source has the right length, so none may outlive its bundle.
for (const file of readdirSync(dirname(BUNDLE))) if (file.endsWith('.cache')) rmSync(join(dirname(BUNDLE), file));

const { metafile } = await build({
  stdin: { contents: "export * from './main'; export * from './run';", resolveDir: 'src/cli' },
  outfile: BUNDLE,
  bundle: true,
  platform: 'node',
  target: 'node20',
  metafile: true,
  plugins: PLUGINS,
  minify: true,
  lineLimit: 120,
  banner: { js: '(function (module, require, __dirname) {' },
  footer: { js: ['})', ...BUNDLED_PACKAGES.map(licenceOf)].join('\n') },
});
const packages = Object.keys(metafile.inputs).flatMap((input) => /node_modules\/([^/]+)/.exec(input)?.[1] ?? []);
const stray = packages.find((name) => !BUNDLED_PACKAGES.includes(name));
if (stray) throw new Error(`\`rayfit check\` must start without \`${stray}\`, and something imports it`);
if (!isAscii(readFileSync(BUNDLE))) throw new Error('the bundle must be ASCII: escape other characters in patterns');
await recordBytecode();
// Each file that Node loads costs a hundredth of a small check.
await build({
  entryPoints: ['src/cli/bin.ts'],
  outfile: 'lib/cli/bin.js',
  bundle: true,
  platform: 'node',
  external: ['./main'],
});

function licenceOf(name) {
  return `/* ${name}\n\n${readFileSync(join('node_modules', name, 'LICENSE'), 'utf8')}*/`;
}

/** V8 compiles a function when it first runs, so the bytecode is taken after some typical checks. */
async function recordBytecode() {
  const { exports: cli, script } = loadBundle();
  for (const id of REHEARSED_RULES) {
    const { bad, good } = RULES.find((rule) => rule.id === id).example();
    // Brackets take the full YAML parser, and indented lines the quick one.
    for (const documents of [bad.map((each) => dump(each, { flowLevel: 3 })), good.map((each) => dump(each))]) {
      const stdin = () => [Buffer.from(documents.join('---\n'))];
      const io = { cwd: process.cwd(), env: {}, stdin, stdout: () => {}, stderr: () => {}, isTerminal: false };
      if ((await cli.run(['check', '-'], io)) > 1) throw new Error(`the bundle fails on the example of \`${id}\``);
    }
  }
  writeFileSync(BYTECODE, script.createCachedData());
}
