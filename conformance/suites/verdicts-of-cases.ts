import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseManifests } from '../../src/manifests';
import type { Suite } from '../rig/suite';
import { compareVerdicts } from './verdicts/compare';
import { isSelected } from './verdicts/selection';

const CASES = process.env.RAYFIT_CASES ?? join(__dirname, '../../../shared/cases');

/** Kueue refuses a queued Ray object without them, which would hide what each set is about. */
function withStartParams(value: unknown, key = ''): unknown {
  if (Array.isArray(value)) return value.map((item: unknown) => withStartParams(item, key));
  if (typeof value !== 'object' || value === null) return value;
  const filled = ['headGroupSpec', 'workerGroupSpecs'].includes(key) ? { rayStartParams: {}, ...value } : value;
  return Object.fromEntries(Object.entries(filled).map(([name, child]) => [name, withStartParams(child, name)]));
}

/** Every manifest set in a folder of acceptance cases, one subfolder for each area. Their labels are not read. */
export const run: Suite = async (context) => {
  const tally = context.tally('cases');
  if (!existsSync(CASES)) return tally.skip('RAYFIT_CASES names no folder');
  const plane = await context.controlPlane();
  const files = readdirSync(CASES, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.yaml'));
  const read = (file: string): unknown[] =>
    parseManifests(readFileSync(join(CASES, file), 'utf8')).map((object) => withStartParams(object));
  await compareVerdicts(
    plane,
    tally,
    new Map(
      files
        .sort()
        .filter(isSelected)
        .map((file) => [file, read(file)]),
    ),
  );
};
