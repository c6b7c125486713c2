import type { Placement } from '../model/placement';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';

export function placementOf(workload: Workload, scope: Scope): Placement {
  void [workload, scope];
  return { verdict: 'unknown', unchecked: ['placement is not modelled'], podSets: [] };
}
