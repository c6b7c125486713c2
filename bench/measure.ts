import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './scratch';

/** A whole process to be timed. */
export interface Job {
  readonly command: readonly string[];
  /** What it must print, so that a run which did less than its work cannot count. */
  readonly prints?: RegExp;
}

export interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakBytes: number;
}

// Each of these slows the start of every Node process, which would flatter the ratios.
const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, ...env } = process.env;

export function runOnce({ command, prints }: Job): Cost {
  const log = scratch('output.txt');
  const json = execFileSync('python3', [join(__dirname, 'meter.py'), log, ...command], { encoding: 'utf8', env });
  const { exitCode, ...cost } = JSON.parse(json) as Cost & { exitCode: number };
  const output = readFileSync(log, 'utf8');
  if (exitCode === 0 && (prints?.test(output) ?? true)) return cost;
  throw new Error(`\`${command.join(' ')}\` did not do its work (exit ${exitCode}):\n${output.slice(-2000)}`);
}

/** Runs two jobs in turns, so that a busy spell of the machine falls on both. Gives the medians of each. */
export function sideBySide(first: Job, second: Job, rounds: number): [Cost, Cost] {
  const runs = Array.from({ length: rounds }, () => [runOnce(first), runOnce(second)] as const);
  return [medianCost(runs.map(([cost]) => cost)), medianCost(runs.map(([, cost]) => cost))];
}

function medianCost(costs: readonly Cost[]): Cost {
  const median = (key: keyof Cost): number =>
    costs.map((cost) => cost[key]).sort((a, b) => a - b)[costs.length >> 1] ?? NaN;
  return { seconds: median('seconds'), cpuSeconds: median('cpuSeconds'), peakBytes: median('peakBytes') };
}
