import { Option } from 'commander';
import { formatPlan, PLAN_FORMATS, type PlanFormat } from '../../report/plan';
import { formatPlanText } from '../../report/plan/text';
import { wantsColor } from '../../report/terminal';
import { planOn } from '../../scheduling/plan';
import { addClusterFlags, type ClusterFlags, loadSubject } from '../cluster';
import type { Subcommand } from '../command';
import { checkInput, exitCodeOf } from '../input';
import { addTargetFlags, type TargetFlags } from '../settings';

interface Flags extends TargetFlags, ClusterFlags {
  readonly format: PlanFormat;
  readonly strict?: boolean;
}

const EXAMPLES = `
Rendered YAML holds no pools, so give the pools or nodes with it, or give the rayfit.yaml itself.

Examples:
  rayfit plan deploy/ pools.yaml
  rayfit plan rayfit.yaml --format html > plan.html
  rayfit plan deploy/ --cluster --context prod`;

export const command: Subcommand<Flags> = {
  declare: (plan) =>
    addClusterFlags(
      addTargetFlags(
        plan
          .description('show where pods go, how far groups can grow, and what the autoscaler would launch')
          .argument('<path...>', 'YAML or JSON files, folders, a rayfit.yaml, or - for standard input')
          .addOption(new Option('--format <format>', 'how to print the plan').choices(PLAN_FORMATS).default('text'))
          .option('--strict', 'exit 1 on warnings too'),
      ),
    ).addHelpText('after', EXAMPLES),

  async run(paths, flags, io) {
    const { input, options } = await loadSubject(paths, flags, io);
    const { analysis, report, complete } = checkInput(input, options);
    const plan = planOn(analysis, report, input.faults.length > 0 || input.unseen !== undefined);
    const color = wantsColor(io.isTerminal, io.env);
    io.stdout(
      flags.format === 'text'
        ? formatPlanText(plan, { color, sourceLine: input.sourceLine })
        : formatPlan(plan, flags.format),
    );
    return exitCodeOf({ report, complete: complete && analysis.failures.length === 0 }, flags.strict);
  },
};
