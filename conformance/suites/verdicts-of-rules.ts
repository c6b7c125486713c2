import { RULES } from '../../src/scheduling/rules';
import { pinnedPodsClash } from '../../src/scheduling/rules/topology/pinned-pods-clash';
import { queuedWithoutStartParams } from '../../src/scheduling/rules/kueue/queued-without-start-params';
import type { Suite } from '../rig/suite';
import { compareVerdicts, errorsOf } from './verdicts/compare';
import { deployable, observeAfresh } from './verdicts/scenario';
import { isSelected, showProgress } from './verdicts/selection';

/** Warnings about what this control plane does: what becomes of the bad example, why, and what of the good one. */
const WARNINGS = [
  [queuedWithoutStartParams, 'rejected', 'rayStartParams in body must be of type object', 'not-admitted'],
  [pinnedPodsClash, 'unschedulable', "didn't have free ports", 'bound'],
] as const;

/** The bad example of every error rule. */
export const run: Suite = async (context) => {
  const plane = await context.controlPlane();
  const warnings = context.tally('warnings');
  for (const [{ id, example }, outcome, phrase, otherwise] of WARNINGS.filter(([rule]) => isSelected(rule.id))) {
    const bad = (await observeAfresh(plane, deployable(example().bad))).at(-1);
    const good = (await observeAfresh(plane, deployable(example().good))).at(-1);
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
