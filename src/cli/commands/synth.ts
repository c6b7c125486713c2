import { SourceFile } from '../../manifests/source-file';
import { countOf } from '../../report/summary';
import { wantsColor } from '../../report/terminal';
import { formatDiagnostic } from '../../report/text';
import type { Diagnostic } from '../../scheduling/model/report';
import { counted } from '../../scheduling/model/wording';
import { EXIT, type Io, type Subcommand, UsageError } from '../command';
import { type ConfigFlags, loadConfigModule, renderFile } from '../config';
import { checkInput, openStream } from '../input';
import { readText } from '../read';
import { addTargetFlags } from '../settings';

interface Flags extends ConfigFlags {
  readonly strict?: boolean;
}

const EXAMPLES = `
YAML goes to standard output, and only if there is no error. Findings go to standard error.

Examples:
  echo 'name: demo' | rayfit synth -
  rayfit synth rayfit.yaml --set workerGroups.gpu.replicas=4 | kubectl apply -f -`;

export const command: Subcommand<Flags> = {
  declare: (synth) =>
    addTargetFlags(
      synth
        .description('render a rayfit.yaml as checked Kubernetes YAML')
        .argument('<file>', 'a rayfit.yaml, or - for standard input')
        .option('--set <path=value>', 'change a value of the file; can be repeated', collect)
        .option('--strict', 'treat warnings as errors'),
    ).addHelpText('after', EXAMPLES),

  async run([path = '-'], flags, io) {
    const file = path === '-' ? await openStream(path, io) : new SourceFile(path, readText(path, io));
    const rendered = renderFile(file, flags, io);
    if ('faults' in rendered) {
      show(rendered.faults, file, io);
      io.stderr(`${counted(rendered.faults.length, 'error')}, so no YAML is printed\n`);
      return EXIT.findings;
    }

    const { objects, documents, options } = rendered;
    if (objects.length === 0) throw new UsageError('the file renders no object', 'add a workload or a queue');
    const input = { objects: [...documents, ...objects], faults: [], passedOver: [], sourceLine: () => undefined };
    const { report, analysis } = checkInput(input, options);
    show(report.diagnostics, file, io);
    const [failure] = analysis.failures;
    if (failure !== undefined)
      throw new UsageError(`the check could not finish: ${failure}`, 'mend that rule, or turn it off');

    const severity = flags.strict && countOf(report, 'error') === 0 ? 'warning' : 'error';
    if (countOf(report, severity) > 0) {
      io.stderr(`${counted(countOf(report, severity), severity)}, so no YAML is printed\n`);
      return EXIT.findings;
    }
    io.stdout(loadConfigModule().formatManifests(objects));
    return EXIT.ok;
  },
};

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function show(diagnostics: readonly Diagnostic[], file: SourceFile, io: Io): void {
  const color = wantsColor(io.isTerminal, io.env);
  for (const diagnostic of diagnostics) {
    io.stderr(`${formatDiagnostic(diagnostic, { color, sourceLine: ({ line }) => file.line(line) })}\n\n`);
  }
}
