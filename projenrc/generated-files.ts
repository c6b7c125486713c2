import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const ROOT = join(__dirname, '..');

export interface GeneratedFiles {
  /** The text of each file, by its path from the project's root. */
  readonly files: ReadonlyMap<string, string>;
  /** Folders that hold nothing else, so that a file which is no longer generated goes. */
  readonly folders: readonly string[];
  /** The task that writes them. */
  readonly task: string;
}

/** Writes the files. With `--check` on the command line it only compares, and fails on a difference. */
export function writeOrCheck({ files, folders, task }: GeneratedFiles): void {
  const present = folders
    .filter((folder) => existsSync(join(ROOT, folder)))
    .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`));

  for (const path of new Set([...files.keys(), ...present])) {
    const [file, text] = [join(ROOT, path), files.get(path)];
    if (text === (existsSync(file) ? readFileSync(file, 'utf8') : undefined)) continue;
    if (process.argv.includes('--check')) {
      console.error(`${path} is out of date: run \`npm run ${task}\`, and read the difference`);
      process.exitCode = 1;
    } else if (text === undefined) {
      rmSync(file);
    } else {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
  }
}
