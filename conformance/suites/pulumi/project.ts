import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { PulumiFn } from '@pulumi/pulumi/automation';
import { buildSync } from 'esbuild';
import { scratchFolder } from '../../rig/processes';

const CHECKOUT = join(__dirname, '../../..');
const EXAMPLE = join(CHECKOUT, 'examples/pulumi');

/** Compiles a folder of the example, with the checkout's source for `rayfit`, into a folder that can load the rest. */
function build(source: string): string {
  const root = scratchFolder();
  symlinkSync(join(CHECKOUT, 'node_modules'), join(root, 'node_modules'));
  const folder = join(root, 'project');
  mkdirSync(folder);
  buildSync({
    entryPoints: [join(source, 'index.ts')],
    outfile: join(folder, 'index.js'),
    alias: { rayfit: join(CHECKOUT, 'src') },
    external: ['@pulumi/*', 'cdk8s', 'cdk8s-plus-28', 'constructs'],
    bundle: true,
    platform: 'node',
  });
  return folder;
}

/** examples/pulumi, run afresh each time. */
export function exampleProgram(): PulumiFn {
  const file = join(build(EXAMPLE), 'index.js');
  const load = createRequire(file);
  return async () => {
    Reflect.deleteProperty(load.cache, file);
    return { ...load(file) };
  };
}

/** The folder of the example's policy pack. */
export function examplePolicyPack(): string {
  const folder = build(join(EXAMPLE, 'policy'));
  copyFileSync(join(EXAMPLE, 'policy/PulumiPolicy.yaml'), join(folder, 'PulumiPolicy.yaml'));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'policy', version: '1.0.0', main: 'index.js' }));
  return folder;
}
