import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { App } from 'cdk8s';

/** Keeps `kubectl apply --recursive` from reading what a killed process leaves in the staging folder. */
const UNFINISHED = '.unfinished';

/** Has the App write into a staging folder, and moves the files into place only once all are complete. */
export function withStagedOutput(app: App, write: () => void): void {
  const { outdir, outputFileExtension } = app;
  mkdirSync(outdir, { recursive: true });
  // Within the output folder, so that each move is a rename on one file system.
  const staging = mkdtempSync(join(outdir, '.rayfit-'));
  try {
    Object.assign(app, { outdir: staging, outputFileExtension: outputFileExtension + UNFINISHED });
    write();
    moveContents(staging, outdir);
  } finally {
    Object.assign(app, { outdir, outputFileExtension });
    rmSync(staging, { recursive: true, force: true });
  }
}

function moveContents(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const { name } = entry;
    const finalName = name.endsWith(UNFINISHED) ? name.slice(0, -UNFINISHED.length) : name;
    if (entry.isDirectory()) moveContents(join(from, name), join(to, name));
    else renameSync(join(from, name), join(to, finalName));
  }
}
