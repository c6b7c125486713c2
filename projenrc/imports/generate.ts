import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { program } from 'commander';
import { readCrds } from './crds';
import { renderImports } from './render';

const PROJECT_ROOT = join(__dirname, '..', '..');

function generate(folder: string, { check = false }: { check?: boolean }): void {
  const stale = [...renderImports(readCrds(folder))].filter(([file, text]) => {
    const path = join(PROJECT_ROOT, file);
    return !existsSync(path) || readFileSync(path, 'utf8') !== text;
  });
  if (check && stale.length > 0) {
    throw new Error(`not current: ${stale.map(([file]) => file).join(', ')}. Run \`npm run imports -- ${folder}\``);
  }
  for (const [file, text] of stale) {
    const path = join(PROJECT_ROOT, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    console.log(`wrote ${file}`);
  }
}

try {
  program
    .name('npm run imports --')
    .description('Fill src/imports from CRD files')
    .argument('<folder>', 'holds a folder of CRD files for each upstream release, such as kuberay-1.7.0')
    .option('--check', 'write nothing, and fail if a generated file is not current')
    .action(generate)
    .parse();
} catch (error) {
  program.error(`error: ${error instanceof Error ? error.message : String(error)}`);
}
