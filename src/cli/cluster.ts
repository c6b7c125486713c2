// The flags and the reading that every command with a live cluster shares.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { Kubectl } from '../live/kubectl';
import { readSurroundings } from '../live/surroundings';
import { parseGoDuration } from '../scheduling/kuberay/duration';
import { listed } from '../scheduling/model/wording';
import type { CheckOptions } from '../scheduling/options';
import { inNamespace, isPool, layOver, manifestOf } from '../scheduling/overlay';
import { type Io, UsageError } from './command';
import { type Input, loadInput } from './input';
import { loadOptions, type TargetFlags } from './settings';

const REQUEST_TIMEOUT_MS = 60_000;
/** The longest delay that a timer takes. */
const LONGEST_MS = 2 ** 31 - 1;

export interface ConnectionFlags {
  readonly context?: string;
  readonly kubeconfig?: string;
  readonly namespace?: string;
  /** In milliseconds. */
  readonly requestTimeout?: number;
}

export interface ClusterFlags extends ConnectionFlags {
  readonly cluster?: boolean;
}

export function addConnectionFlags(command: Command): Command {
  return command
    .option('--context <name>', "the kubeconfig's context (default: the current one)", notEmpty)
    .option('--kubeconfig <file>', "the kubeconfig (default: kubectl's)", notEmpty)
    .addOption(namespaceFlag("the namespace (default: the context's)"))
    .option('--request-timeout <duration>', 'the time limit of one kubectl call (default: 60s)', parseDuration);
}

export function addClusterFlags(command: Command): Command {
  return addConnectionFlags(
    command.option('--cluster', 'lay the files over the nodes, queues and policies of a cluster'),
  );
}

export function namespaceFlag(description: string): Option {
  return new Option('-n, --namespace <name>', description).argParser((name) => {
    if (/^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/.test(name)) return name;
    throw new InvalidArgumentError('A namespace has up to 63 lower-case letters and digits, with dashes between.');
  });
}

/** An unset shell variable must not pass for the current cluster. */
function notEmpty(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give a value, or leave the flag out.');
  return text;
}

/** `90`, `90s` or `1h30m`, in milliseconds. */
export function parseDuration(text: string): number {
  const nanoseconds = parseGoDuration(/^[\d.]+$/.test(text) ? `${text}s` : text) ?? 0n;
  if (nanoseconds <= 0n) throw new InvalidArgumentError('Give a time above zero, such as 30s, 10m or 1h.');
  return Math.min(Math.ceil(Number(nanoseconds) / 1e6), LONGEST_MS);
}

export function connect(flags: ConnectionFlags, { cwd, env }: Io): Kubectl {
  const { context, kubeconfig, requestTimeout: timeoutMs = REQUEST_TIMEOUT_MS } = flags;
  return new Kubectl({ context, kubeconfig, timeoutMs, cwd, env });
}

export interface Subject {
  readonly input: Input;
  readonly options: CheckOptions;
}

/** The files and the options of a command. With `--cluster` the files lie over what the cluster has. */
export async function loadSubject(
  paths: readonly string[],
  flags: TargetFlags & ClusterFlags,
  io: Io,
): Promise<Subject> {
  if (!flags.cluster && (flags.context ?? flags.kubeconfig ?? flags.requestTimeout) !== undefined) {
    const message = '`--context`, `--kubeconfig` and `--request-timeout` are for reading a cluster';
    throw new UsageError(message, 'add `--cluster`');
  }
  const given = loadOptions(flags, io);
  const files = await loadInput(paths, io, flags);
  const options = files.options ?? given;
  const kubectl = flags.cluster && files.objects.length > 0 ? connect(flags, io) : undefined;
  const namespace = flags.namespace ?? (await kubectl?.defaultNamespace()) ?? 'default';
  const input = { ...files, objects: files.objects.map((object) => inNamespace(object, namespace)) };
  return kubectl ? overCluster({ input, options }, kubectl, io) : { input, options };
}

async function overCluster({ input, options }: Subject, kubectl: Kubectl, io: Io): Promise<Subject> {
  const namespaces = new Set(input.objects.map((object) => manifestOf(object).namespace));
  const { objects, gaps } = await readSurroundings(kubectl, [...namespaces]);
  const refused = gaps.map(({ resource }) => resource);
  warnOfRefusal(refused, io);
  const reason = describeRefusal(refused);
  const unseen = gaps.length > 0 ? { reason, mayExcuse: gaps.some(({ mayExcuse }) => mayExcuse) } : undefined;
  return {
    input: { ...input, objects: layOver(objects, input.objects), unseen },
    options: { partialInventory: !input.objects.some(isPool), ...options },
  };
}

function describeRefusal(resources: readonly string[]): string {
  return `the cluster refuses you permission to list ${listed(resources)} (Forbidden)`;
}

export function warnOfRefusal(resources: readonly string[], io: Io): void {
  if (resources.length > 0)
    io.stderr(`warning: ${describeRefusal(resources)}\n  help: ask for a role that may list them\n`);
}
