import { admissionFindings } from '../../kueue/admission';
import { defineRule, type Rule } from '../rule';

/** A rule that reports one of the causes that following Kueue's admission brings to light. */
export function defineAdmissionRule(rule: Omit<Rule, 'stage' | 'check'>): Rule {
  return defineRule({ ...rule, stage: 'queue', check: (scope) => admissionFindings(scope, rule.id) });
}
