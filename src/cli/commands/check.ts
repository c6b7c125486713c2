import { Option } from 'commander';
import { addClusterFlags, type ClusterFlags, loadSubject } from '../cluster';
import type { Subcommand } from '../command';
import { FORMATS, type Format } from '../formats';
import { checkInput, exitCodeOf } from '../input';
import { addTargetFlags, type TargetFlags } from '../settings';

interface Flags extends TargetFlags, ClusterFlags {
  readonly format: Format;
  readonly strict?: boolean;
}

const EXAMPLES = `
All the input is checked as one set, so give the queues and the nodes or pools with the workloads.

Examples:
  rayfit check deploy/
  rayfit check deploy/ --cluster --context prod -n ml
  helm template ./chart | rayfit check - pools.yaml
  kubectl get nodes -o yaml | rayfit check - raycluster.yaml --kuberay-version 1.5`;

export const command: Subcommand<Flags> = {
  declare: (check) =>
    addClusterFlags(
      addTargetFlags(
        check
          .description('report what a cluster would refuse, or never run')
          .argument('<path...>', 'YAML or JSON files, folders, or - for standard input')
          .addOption(
            new Option('--format <format>', 'how to print the report').choices(Object.keys(FORMATS)).default('text'),
          )
          .option('--strict', 'exit 1 on warnings too'),
      ),
    ).addHelpText('after', EXAMPLES),

  async run(paths, flags, io) {
    const { input, options } = await loadSubject(paths, flags, io);
    const checked = checkInput(input, options);
    const { report, complete } = checked;
    io.stdout(FORMATS[flags.format](report, { io, options, complete, sourceLine: input.sourceLine }));
    return exitCodeOf(checked, flags.strict);
  },
};
