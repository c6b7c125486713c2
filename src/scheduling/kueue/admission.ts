import type { Admission } from '../model/admission';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';
import { queueNameOf } from './queue-name';

export function admissionOf(workload: Workload, scope: Scope): Admission {
  if (queueNameOf(workload, scope) === undefined) return { status: 'unqueued' };
  return { status: 'unknown', reason: 'queues are not modelled' };
}
