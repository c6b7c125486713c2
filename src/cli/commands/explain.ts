import { unknownRuleHelp } from '../../scheduling/valid-options';
import { EXIT, type Subcommand, UsageError } from '../command';
import { catalogue } from '../reference/catalogue';
import { ruleList, rulePage } from '../reference/pages';
import { loadOptions, settingsFlag, type TargetFlags } from '../settings';

export const command: Subcommand<Pick<TargetFlags, 'settings'>> = {
  declare: (explain) =>
    explain
      .description("print a rule's page, or list the rules")
      .argument('[rule]', 'the id in a diagnostic, such as untolerated-taint')
      .addOption(settingsFlag()),

  run([id], flags, io) {
    const areas = catalogue(loadOptions(flags, io).customRules);
    const rules = new Map([...areas.values()].flat().map((rule) => [rule.id, rule]));
    if (id === undefined) {
      io.stdout(ruleList(areas));
      return EXIT.ok;
    }
    const rule = rules.get(id);
    if (!rule) throw new UsageError(`there is no rule \`${id}\``, unknownRuleHelp(id, rules.keys()));
    io.stdout(rulePage(rule));
    return EXIT.ok;
  },
};
