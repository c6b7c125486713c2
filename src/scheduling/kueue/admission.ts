import type { Admission } from '../model/admission';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';

export function admissionOf(workload: Workload, scope: Scope): Admission {
  void [workload, scope];
  return { status: 'unknown', reason: 'queues are not modelled' };
}
