// Writes rayfit.schema.json. With --check it only compares, and fails on a difference.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { docComments } from './descriptions';
import { configSchema } from './schema';

const FILE = 'rayfit.schema.json';

const text = `${JSON.stringify(configSchema(docComments(resolve('src/index.ts'))), undefined, 2)}\n`;
if (!process.argv.includes('--check')) {
  writeFileSync(FILE, text);
} else if (!existsSync(FILE) || readFileSync(FILE, 'utf8') !== text) {
  console.error(`${FILE} is out of date: run \`npm run schema\``);
  process.exitCode = 1;
}
