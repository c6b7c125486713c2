// Compiles the examples and every `ts` block of the docs against the built package, and runs the blocks that synthesize.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT } from './generated-files';

// Within the package, so that `rayfit` resolves through its own `exports`.
const SCRATCH = join(ROOT, '.cache/docs');
const BLOCK = /^```ts\n(.*?)^```$/gms;

function filesIn(folder: string, extension: string): string[] {
  return readdirSync(join(ROOT, folder)).flatMap((name) => (name.endsWith(extension) ? [join(folder, name)] : []));
}

const blocks = ['README.md', ...filesIn('docs', '.md')].flatMap((page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(BLOCK)].map(({ 1: code = '', index }) => {
    const line = text.slice(0, index).split('\n').length;
    return { name: `${page.replaceAll(/\W/g, '-')}-line-${line}`, code };
  });
});
const examples = filesIn('examples', '.ts').map((file) => ({
  name: file.replaceAll(/\W/g, '-'),
  code: readFileSync(join(ROOT, file), 'utf8'),
}));

rmSync(SCRATCH, { recursive: true, force: true });
mkdirSync(SCRATCH, { recursive: true });
for (const { name, code } of [...blocks, ...examples]) writeFileSync(join(SCRATCH, `${name}.ts`), code);
const compilerOptions = {
  strict: true,
  module: 'node16',
  target: 'es2022',
  skipLibCheck: true,
  types: ['node'],
  rootDir: '.',
};
writeFileSync(join(SCRATCH, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', SCRATCH], { stdio: 'inherit' });

const programs = blocks.filter(({ code }) => /^app\.synth\(\);/m.test(code));
const run = createRequire(join(SCRATCH, 'tsconfig.json'));
for (const { name } of programs) {
  process.env.CDK8S_OUTDIR = join(SCRATCH, name);
  try {
    run(`./${name}.js`);
  } catch (error) {
    console.error(`${name}: ${String(error)}`);
    process.exitCode = 1;
  }
}
console.log(`compiled ${blocks.length} blocks and ${examples.length} examples, and ran ${programs.length} blocks`);
