// The processes that are timed. Each function first makes the input that its job reads.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { loadAll } from 'js-yaml';
import { writeFleet, writeLoneCluster, writeSmallFile } from './inputs/files';
import type { FleetSize } from './inputs/fleet';
import { kubeconform } from './kubeconform';
import { type Job, runOnce } from './measure';
import { scratch } from './scratch';

const RAYFIT = [process.execPath, join(__dirname, '../lib/cli/bin.js')];

export const BARE_NODE: Job = { command: [process.execPath, '-e', '0'] };

export function checkSmallFile(clusters: number): Job {
  const file = scratch(`small-${clusters}.yaml`);
  writeSmallFile(file, clusters);
  return check(file, clusters);
}

export function checkLoneCluster(): Job {
  const file = scratch('lone.yaml');
  writeLoneCluster(file);
  return { command: [...RAYFIT, 'check', file], prints: /0 will never run, 1 unknown/ };
}

export function checkFleet(size: FleetSize): Job {
  return check(fleetFolder(size), size.clusters);
}

export function parseFleet(size: FleetSize): Job {
  return { command: [...program('parse'), fleetFolder(size)] };
}

export function validateFleet(size: FleetSize): Job {
  const command = [...kubeconform(scratch('schemas')), fleetFolder(size)];
  return { command, prints: /Valid: [1-9]\d*, Invalid: 0, Errors: 0, Skipped: 0/ };
}

export function synthFleet(size: FleetSize): Job {
  return { command: [...program('synth'), folderFor('synth', size), JSON.stringify(size)] };
}

/** Plain ApiObjects, given the objects that rayfit rendered. Throws unless they write the very same files. */
export function synthRaw(size: FleetSize): Job {
  runOnce(synthFleet(size));
  const files = filesIn(folderFor('synth', size));
  const charts = files.map(([name, text]) => [name.replace(/-\w{8}\.k8s\.yaml$|\.k8s\.yaml$/, ''), loadAll(text)]);
  writeFileSync(scratch('charts.json'), JSON.stringify(Object.fromEntries(charts)));

  const job = { command: [...program('synth-raw'), folderFor('raw', size), scratch('charts.json')] };
  runOnce(job);
  if (String(filesIn(folderFor('raw', size))) !== String(files)) throw new Error('the two Apps wrote different files');
  return job;
}

function check(path: string, clusters: number): Job {
  return { command: [...RAYFIT, 'check', path], prints: new RegExp(`Workloads: ${clusters} will fit`) };
}

function folderFor(use: string, size: FleetSize): string {
  return scratch([use, ...Object.values(size)].join('-'));
}

function fleetFolder(size: FleetSize): string {
  const folder = folderFor('fleet', size);
  if (!existsSync(folder)) writeFleet(folder, size);
  return folder;
}

function filesIn(folder: string): [name: string, text: string][] {
  return readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
}

/** Compiles a program ahead of its run. It loads its packages, rayfit among them, as a user's program does. */
function program(name: string): string[] {
  const [source, outfile] = [join(__dirname, 'programs', `${name}.ts`), scratch(`${name}.js`)];
  buildSync({ entryPoints: [source], outfile, bundle: true, packages: 'external', platform: 'node', tsconfigRaw: {} });
  return [process.execPath, outfile];
}
