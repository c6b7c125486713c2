import type { SchemaRuleId } from '../../kubernetes/schema/fault';
import type { Manifest } from '../../model/manifest';
import type { Scope } from '../../scope';
import type { Rule } from '../rule';

interface WalkRule extends Pick<Rule, 'summary' | 'explanation' | 'example'> {
  readonly id: SchemaRuleId;
  /** Whether an object is taken in spite of the fault. */
  readonly spares?: (manifest: Manifest, scope: Scope) => boolean;
}

/** An error that the schema walk finds. The walk runs once, and each of these rules reports its own share. */
export function defineWalkRule({ spares, ...rule }: WalkRule): Rule {
  return {
    ...rule,
    severity: 'error',
    stage: 'schema',
    check: (scope) =>
      scope.inspections.flatMap(({ manifest, faults }) =>
        faults.filter((fault) => fault.rule === rule.id && !spares?.(manifest, scope)),
      ),
  };
}
