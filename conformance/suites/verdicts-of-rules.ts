import { RULES } from '../../src/scheduling/rules';
import type { Suite } from '../rig/suite';
import { compareVerdicts, errorsOf } from './verdicts/compare';
import { deployable, observeAfresh } from './verdicts/scenario';
import { isSelected, showProgress } from './verdicts/selection';
import { SHOWN_WARNINGS } from './verdicts/warnings';

/** The bad example of every error rule. */
export const run: Suite = async (context) => {
  const plane = await context.controlPlane();
  const warnings = context.tally('warnings');
  for (const { rule: id, outcome, phrase, otherwise } of SHOWN_WARNINGS.filter(({ rule }) => isSelected(rule))) {
    const example = RULES.find((rule) => rule.id === id)?.example();
    if (!example) throw new Error(`there is no rule \`${id}\``);
    const seen = await observeAfresh(plane, deployable(example.bad));
    const bad = seen.find((each) => each.outcome === outcome) ?? seen.at(-1);
    const good = (await observeAfresh(plane, deployable(example.good))).at(-1);
    const real = [bad?.outcome, bad?.message.includes(phrase) ? phrase : bad?.message, good?.outcome];
    showProgress(id, { real });
    warnings.compare(id, [outcome, phrase, otherwise], real);
  }

  const refusals = context.tally('refusals');
  const sets = new Map<string, readonly object[]>();
  for (const { id, severity, example } of RULES) {
    if (severity !== 'error' || !isSelected(id)) continue;
    const { bad } = example();
    if (errorsOf(bad).some(({ rule }) => rule === id)) sets.set(id, bad);
    else refusals.skip('the example is for another KubeRay release, or other feature gates');
  }
  await compareVerdicts(plane, refusals, sets);
};
