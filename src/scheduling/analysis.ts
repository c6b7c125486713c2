import { runnable, type RunnableRule } from './custom-rules';
import { inspect } from './kubernetes/schema/inspect';
import { Ledger } from './ledger';
import type { Outcome } from './model/finding';
import { entryOf } from './model/labels';
import { isBackdrop } from './model/origin';
import type { Severity } from './model/report';
import { type CheckOptions, resolveTarget } from './options';
import { RULES } from './rules';
import { REFUSING_STAGES, type Stage, STAGES } from './rules/rule';
import { Scope } from './scope';
import { validOptions } from './valid-options';

/** The state after every rule has run, from which reports and plans are drawn. */
export interface Analysis {
  /** The objects that no stage refused. */
  readonly scope: Scope;
  readonly ledger: Ledger;
  /** The parts of the check that stopped on a defect of their own. */
  readonly failures: string[];
}

/** Takes the objects down the road that their pods would take, a stage at a time. */
export function analyze(objects: readonly unknown[], given: CheckOptions): Analysis {
  const options = validOptions(given);
  const rules: RunnableRule[] = [...RULES, ...(options.customRules ?? []).map(runnable)];
  const ruleIds = rules.map(({ id }) => id);
  const target = resolveTarget(options, ruleIds);
  const ledger = new Ledger(options.suppressions ?? []);
  const failures: string[] = [];
  const inspections = objects.map((object) => inspect(object, target));
  const manifests = inspections.map(({ manifest }) => manifest);
  const unreadable = inspections.filter(({ readable }) => !readable).map(({ manifest }) => manifest);
  let scope = new Scope(target, inspections, new Set(unreadable));

  for (const stage of STAGES) {
    for (const rule of rules.filter((candidate) => candidate.stage === stage)) {
      const severity = severityOf(rule, options);
      if (severity === 'off') continue;
      attempt(`the rule \`${rule.id}\``, failures, () => {
        for (const outcome of rule.check(scope)) {
          if (concernsUser(outcome, stage, severity)) ledger.record(rule.id, severity, outcome);
        }
      });
    }
    if (REFUSING_STAGES.includes(stage)) scope = scope.without(manifests.filter((each) => ledger.hasError(each)));
  }

  for (const manifest of unreadable.filter((each) => !ledger.hasError(each))) {
    ledger.entryFor(manifest).unchecked.add('it does not follow its schema, so no later rule could read it');
  }
  return { scope, ledger, failures };
}

/** The cluster has accepted a backdrop, so a finding on one counts only where it stops a workload of the user's. */
function concernsUser(outcome: Outcome, stage: Stage, severity: Severity): boolean {
  if ('reason' in outcome) return !isBackdrop(outcome.manifest.source);
  if (!isBackdrop(outcome.at.manifest.source)) return true;
  return severity === 'error' && !outcome.unproven && !REFUSING_STAGES.includes(stage);
}

function severityOf(rule: RunnableRule, options: CheckOptions): Severity | 'off' {
  return entryOf(options.rules, rule.id) ?? (rule.optIn ? 'off' : rule.severity);
}

/** A defect in one part must neither hide the other findings nor pass for a clean result. */
export function attempt<T>(part: string, failures: string[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    failures.push(`${part} stopped on an internal error: ${error instanceof Error ? error.message : String(error)}`);
    return undefined;
  }
}
