// Writes what src/cli/bundle.ts loads: `rayfit check` as one file, and its bytecode. It runs after `tsc`.
import { isAscii } from 'node:buffer';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { dump } from 'js-yaml';
import { PLUGINS } from './bundle-plugins.mjs';

const require = createRequire(import.meta.url);
const { BUNDLE, BYTECODE, loadBundle } = require('../lib/cli/bundle.js');
const { RULES } = require('../lib/scheduling/rules');

const BUNDLED_PACKAGES = ['commander', 'js-yaml'];
/** Rules whose good examples hold what most manifests do. A function that none of them runs is compiled on each start. */
const REHEARSED_RULES = [
  ...['untolerated-taint', 'unreachable-maximum', 'cpu-pod-on-gpu-node', 'invalid-node-pool'],
  ...['invalid-env', 'invalid-volume-mount', 'duplicate-service-port', 'shell-breaking-param'],
  ...['no-room-in-topology', 'borrowing-limit-without-cohort', 'malformed-flavor-taint', 'invalid-flavor-label'],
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
  const cwd = mkdtempSync(join(tmpdir(), 'rayfit-rehearsal-'));
  const io = { cwd, env: {}, stdout: () => {}, stderr: () => {}, isTerminal: false };
  const examples = REHEARSED_RULES.map((id) => RULES.find((rule) => rule.id === id).example());
  // Indented lines take the quick YAML reader, and brackets the full one. One fault is enough to run the report.
  const files = [
    ...examples.map(({ good }) => good.map((each) => dump(each))),
    examples[0].bad.map((each) => dump(each, { flowLevel: 3 })),
  ];
  for (const documents of files) {
    const text = documents.join('---\n');
    writeFileSync(join(cwd, 'example.yaml'), text);
    if ((await cli.run(['check', 'example.yaml'], io)) > 1) throw new Error(`the bundle fails on:\n${text}`);
  }
  rmSync(cwd, { recursive: true });
  writeFileSync(BYTECODE, script.createCachedData());
}
