import type { SchemaRuleId } from '../../kubernetes/schema/fault';
import type { Rule } from '../rule';

/** An error that the schema walk finds. The walk runs once, and each of these rules reports its own share. */
export function defineWalkRule(rule: Pick<Rule, 'summary' | 'explanation' | 'example'> & { id: SchemaRuleId }): Rule {
  return {
    ...rule,
    severity: 'error',
    stage: 'schema',
    check: ({ inspections }) => inspections.flatMap(({ faults }) => faults.filter((fault) => fault.rule === rule.id)),
  };
}
