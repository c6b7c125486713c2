import { setTimeout as sleep } from 'node:timers/promises';
import { Option } from 'commander';
import { ClusterError } from '../../live/errors';
import { formatJson } from '../../report/json';
import { formatProgress, formatStatus, formatStatusList } from '../../report/status';
import { printable, wantsColor } from '../../report/terminal';
import { isPool } from '../../scheduling/overlay';
import type { WorkloadStatus } from '../../scheduling/status/model';
import { addConnectionFlags, connect, type ConnectionFlags, parseDuration } from '../cluster';
import { EXIT, type Io, type Subcommand, UsageError } from '../command';
import { loadInput, refuseFaults, withFlag } from '../input';
import { Observer } from '../observer';
import { addTargetFlags, loadOptions, type TargetFlags } from '../settings';

interface Flags extends TargetFlags, ConnectionFlags {
  readonly format: 'text' | 'json';
  readonly wait?: boolean;
  readonly timeout?: number;
  readonly with?: readonly string[];
}

const TIMEOUT_MS = 600_000;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 5000;

const EXAMPLES = `
With --wait the exit code is 1 when the workload fails, cannot get ready by itself, or runs out of time.

Examples:
  rayfit status -n ml
  rayfit status rayjob/train --wait --timeout 2h --with pools.yaml`;

export const command: Subcommand<Flags> = {
  declare: (status) =>
    addTargetFlags(
      addConnectionFlags(
        status
          .description('list the Ray workloads of a cluster, or tell why one is not ready')
          .argument('[name]', 'a workload, as NAME or KIND/NAME')
          .addOption(new Option('--format <format>', 'how to print it').choices(['text', 'json']).default('text'))
          .option('--wait', 'wait until it is ready, or until a job is complete')
          .option('--timeout <duration>', 'how long to wait (default: 10m)', parseDuration)
          .addOption(withFlag('pools to diagnose with, beside the nodes that the cluster has')),
      ),
    ).addHelpText('after', EXAMPLES),

  async run([name], flags, io) {
    if (flags.timeout !== undefined && !flags.wait) throw new UsageError('`--timeout` limits a wait', 'add `--wait`');
    const given = flags.with ? await loadInput(flags.with, io, flags) : undefined;
    refuseFaults(given?.faults ?? []);
    const pools = given?.objects.filter(isPool) ?? [];
    if (given && pools.length === 0)
      throw new UsageError('`--with` gives no node pool', 'name a file that declares some');
    const options = given?.options ?? loadOptions(flags, io);
    const kubectl = connect(flags, io);
    const namespace = flags.namespace ?? (await kubectl.defaultNamespace());
    const observer = new Observer({ kubectl, namespace, name, pools, options }, io);

    const workloads = flags.wait
      ? await waitFor(observer, flags.timeout ?? TIMEOUT_MS, io)
      : await observer.observe(name !== undefined);
    const [first] = workloads;
    if (flags.format === 'json') io.stdout(formatJson({ workloads }));
    else if (first === undefined) io.stdout(`No Ray workloads in the namespace ${namespace}.\n`);
    else
      io.stdout(
        name === undefined ? formatStatusList(workloads) : formatStatus(first, wantsColor(io.isTerminal, io.env)),
      );
    return flags.wait && !workloads.every(({ outlook }) => outlook === 'reached') ? EXIT.findings : EXIT.ok;
  },
};

/** Progress goes to standard error, a line whenever it changes. */
async function waitFor(observer: Observer, timeoutMs: number, io: Io): Promise<WorkloadStatus[]> {
  const deadline = performance.now() + timeoutMs;
  let shown = new Set<string>();
  let workloads = await observer.observe(true);
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    if (workloads.length === 0)
      throw new UsageError('there is no Ray workload to wait for', 'check `-n` and `--context`');
    const lines = workloads.map(formatProgress);
    for (const line of lines.filter((each) => !shown.has(each))) io.stderr(`${line}\n`);
    shown = new Set(lines);
    if (workloads.every(({ outlook }) => outlook === 'reached')) return workloads;
    const isStuck = workloads.some(({ outlook }) => outlook === 'stuck');
    const left = deadline - performance.now();
    if (isStuck || left <= 0) {
      io.stderr(isStuck ? 'error: this will not heal by itself\n' : `error: timed out after ${timeoutMs / 1000} s\n`);
      return workloads;
    }
    await sleep(Math.min(pause, left));
    workloads = (await observer.observe(true).catch((error: unknown) => rideOut(error, io))) ?? workloads;
  }
}

/** A server that has answered once may be away for a moment. */
function rideOut(error: unknown, io: Io): undefined {
  if (!(error instanceof ClusterError && ['unreachable', 'timed-out', 'failed'].includes(error.fault))) throw error;
  io.stderr(`warning: ${printable(error.message)}\n`);
  return undefined;
}
