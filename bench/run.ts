// Usage: npm run bench [-- ROW...]. docs/performance.md describes the rows and their inputs.
import { availableParallelism, cpus, loadavg } from 'node:os';
import { type Cost, sideBySide } from './measure';
import { type Row, ROWS } from './rows';
import { clearScratch } from './scratch';

const COLUMNS = { row: 12, rayfit: 17, baseline: 17, time: 6, CPU: 6, memory: 6, target: 24, result: 6 };

function printLine(cells: readonly string[]): void {
  console.log(
    `| ${Object.values(COLUMNS)
      .map((width, index) => cells[index]?.padEnd(width))
      .join(' | ')} |`,
  );
}

function mebibytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MiB`;
}

function describeCost({ seconds, peakBytes }: Cost): string {
  return `${seconds.toPrecision(3)} s, ${mebibytes(peakBytes)}`;
}

function describeTarget({ timeRatio, memoryRatio, mostBytes }: Row): string {
  const parts = [`${timeRatio}x time`, memoryRatio && `${memoryRatio}x memory`, mostBytes && mebibytes(mostBytes)];
  return parts.filter(Boolean).join(', ');
}

/** Measures a row and prints it. Tells whether its target is met. */
function runRow(row: Row): boolean {
  const { timeRatio, memoryRatio = Infinity, mostBytes = Infinity } = row;
  const [work, baseline] = sideBySide(row.work(), row.baseline(), row.rounds);
  const ratio = (key: keyof Cost): number => work[key] / baseline[key];
  const isMet = ratio('seconds') <= timeRatio && ratio('peakBytes') <= memoryRatio && work.peakBytes < mostBytes;
  const ratios = [ratio('seconds'), ratio('cpuSeconds'), ratio('peakBytes')].map((each) => `${each.toFixed(2)}x`);
  printLine([
    row.name,
    describeCost(work),
    describeCost(baseline),
    ...ratios,
    describeTarget(row),
    isMet ? 'met' : 'MISSED',
  ]);
  return isMet;
}

function main(names: readonly string[]): number {
  const unknown = names.find((name) => !ROWS.some((row) => row.name === name));
  if (unknown !== undefined) {
    console.error(`there is no row \`${unknown}\`; the rows are ${ROWS.map(({ name }) => name).join(', ')}`);
    return 2;
  }
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}`;
  console.log(`Node ${process.versions.node} on ${machine}\n`);
  printLine(Object.keys(COLUMNS));
  printLine(Object.values(COLUMNS).map((width) => '-'.repeat(width)));
  clearScratch();
  const results = ROWS.filter(({ name }) => names.length === 0 || names.includes(name)).map(runRow);
  clearScratch();
  return results.every(Boolean) ? 0 : 1;
}

process.exitCode = main(process.argv.slice(2));
