import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Option } from 'commander';
import { formatDiffMarkdown, formatDiffText } from '../../report/changes';
import { formatJson } from '../../report/json';
import { printable, wantsColor } from '../../report/terminal';
import { formatLocation } from '../../report/text';
import { diff } from '../../scheduling/changes';
import type { Diff } from '../../scheduling/changes/model';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import { originOf } from '../../scheduling/model/origin';
import type { Diagnostic } from '../../scheduling/model/report';
import { identityOf, inNamespace, manifestOf } from '../../scheduling/overlay';
import { namespaceFlag } from '../cluster';
import { EXIT, type Io, type Subcommand, UsageError } from '../command';
import { type Input, loadInput, refuseFaults, withFlag } from '../input';
import { NO_OBJECTS } from '../non-manifests';
import { addTargetFlags, loadOptions, type TargetFlags } from '../settings';

const FORMATS = {
  text: (result, io) => formatDiffText(result, wantsColor(io.isTerminal, io.env)),
  json: (result) => formatJson(result),
  markdown: (result) => formatDiffMarkdown(result),
} satisfies Record<string, (result: Diff, io: Io) => string>;

interface Flags extends TargetFlags {
  readonly format: keyof typeof FORMATS;
  readonly namespace?: string;
  readonly with?: readonly string[];
}

const EXAMPLES = `
The exit code is 1 when a change would be refused.

Examples:
  rayfit diff deployed/ deploy/
  git show main:ray.yaml | rayfit diff - ray.yaml --with pools.yaml --format markdown`;

export const command: Subcommand<Flags> = {
  declare: (declared) =>
    addTargetFlags(
      declared
        .description('tell what a change will do to running pods')
        .argument('<old>', 'what is deployed: a file, a folder, or - for standard input')
        .argument('<new>', 'what will be applied')
        .addOption(new Option('--format <format>', 'how to print it').choices(Object.keys(FORMATS)).default('text'))
        .addOption(withFlag('nodes, pools or queues that both sides share'))
        .addOption(namespaceFlag('the namespace of objects that state none')),
    ).addHelpText('after', EXAMPLES),

  async run([oldPath = '', newPath = ''], flags, io) {
    const { with: sharedPaths = [], namespace = 'default' } = flags;
    if ([oldPath, newPath, ...sharedPaths].filter((path) => path === '-').length > 1) {
      throw new UsageError('standard input can be read only once', 'give the other side as a file');
    }
    const [old, next] = [await loadInput([oldPath], io, flags), await loadInput([newPath], io, flags)];
    const shared = sharedPaths.length > 0 ? await loadInput(sharedPaths, io, flags) : undefined;
    // The objects of a lost file would pass for added or deleted ones.
    refuseFaults([...faultsOf(old, next, oldPath, io), ...faultsOf(next, old, newPath, io), ...(shared?.faults ?? [])]);
    const unread = [...old.passedOver, ...next.passedOver].filter((entry) => !entry.endsWith(NO_OBJECTS));
    for (const entry of unread) io.stderr(`note: ${printable(entry)}\n`);

    const [before = [], after = [], common = []] = [old, next, shared].map((input) => objectsOf(input, namespace));
    const compared = new Set([...before, ...after].map((object) => identityOf(manifestOf(object))));
    const rest = common.filter((object) => !compared.has(identityOf(manifestOf(object))));
    const options = next.options ?? shared?.options ?? loadOptions(flags, io);
    const result = diff([...rest, ...before], [...rest, ...after], options);
    io.stdout(FORMATS[flags.format](result, io));
    return result.changes.some(({ effect }) => effect === 'refused') ? EXIT.findings : EXIT.ok;
  },
};

/** One side may be empty, as before a first deployment. An empty pipe is still taken for a command that failed. */
function faultsOf({ faults }: Input, other: Input, path: string, { cwd }: Io): readonly Diagnostic[] {
  if (other.objects.length === 0 || path === '-' || !faults.every(({ rule }) => rule === 'no-input')) return faults;
  return faults.length > 0 && statSync(resolve(cwd, path)).isFIFO() ? faults : [];
}

function objectsOf(input: Input | undefined, namespace: string): KubernetesObject[] {
  const objects = input?.objects ?? [];
  const stray = objects.find(({ kind }) => typeof kind !== 'string');
  const place = stray && originOf(stray)?.([]).location;
  if (place) {
    const help = 'give Kubernetes objects, or a file named `rayfit.yaml` or `NAME.rayfit.yaml`';
    throw new UsageError(`${formatLocation(place)}: the document has no \`kind\`, so it cannot be compared`, help);
  }
  return objects.map((object) => inNamespace(object, namespace));
}
