// Writes docs/rules.md and docs/rules/. With --check it only compares, and fails on a difference.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { catalogue } from '../src/cli/reference/catalogue';
import { referencePages } from '../src/cli/reference/pages';

const DOCS = join(__dirname, '../docs');
const AREAS = join(DOCS, 'rules');

function outdated(pages: ReadonlyMap<string, string>): string[] {
  const present = existsSync(AREAS) ? readdirSync(AREAS).map((name) => `rules/${name}`) : [];
  const textOf = (page: string): string | undefined =>
    existsSync(join(DOCS, page)) ? readFileSync(join(DOCS, page), 'utf8') : undefined;
  return [...new Set([...pages.keys(), ...present])].filter((page) => textOf(page) !== pages.get(page));
}

const pages = referencePages(catalogue());
if (process.argv.includes('--check')) {
  for (const page of outdated(pages)) {
    console.error(`docs/${page} is out of date: run \`npm run docs:rules\``);
    process.exitCode = 1;
  }
} else {
  rmSync(AREAS, { recursive: true, force: true });
  mkdirSync(AREAS);
  for (const [page, text] of pages) writeFileSync(join(DOCS, page), text);
}
