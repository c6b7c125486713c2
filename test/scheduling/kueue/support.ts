import type { CheckOptions } from '../../../src/scheduling';
import { analyze } from '../../../src/scheduling/analysis';
import { admissionOf } from '../../../src/scheduling/kueue/admission';
import type { Workload } from '../../../src/scheduling/model/workload';
import { workloadsOf } from '../../../src/scheduling/readers';
import { type GroupParts, queue } from '../../../src/scheduling/rules/examples';
import { flavor } from '../../../src/scheduling/rules/kueue/examples';

export const GPU = 'nvidia.com/gpu';

/** The admission of the first workload, which `change` can turn into a shape that Ray does not have. */
export function admit(
  objects: readonly object[],
  change = (workload: Workload): Partial<Workload> => workload,
  options: CheckOptions = {},
) {
  const { scope } = analyze(objects, options);
  const workload = workloadsOf(scope)[0]!;
  return admissionOf({ ...workload, ...change(workload) }, scope);
}

export function assignmentsOf(...input: Parameters<typeof admit>) {
  const admission = admit(...input);
  if (admission.status !== 'admitted') throw new Error(`not admitted: ${JSON.stringify(admission)}`);
  return admission.assignments;
}

/** `head:a workers:b` */
export function flavorsOf(...input: Parameters<typeof admit>) {
  return assignmentsOf(...input)
    .map(({ podSet, flavors }) => `${podSet.name}:${flavors.join('+')}`)
    .join(' ');
}

/** A queue whose flavors have these CPUs and plenty of memory, and the label `pool: <name>`. */
export function cpuQueue(cpus: Record<string, number>, spec: Record<string, unknown> = {}) {
  const quotas = Object.fromEntries(Object.entries(cpus).map(([name, cpu]) => [name, { cpu, memory: '1Ei' }]));
  return [...Object.keys(cpus).map((name) => flavor(name, { nodeLabels: { pool: name } })), ...queue(quotas, spec)];
}

export function workers(replicas: number, parts: GroupParts = {}): GroupParts {
  return { ...parts, group: { replicas, ...parts.group } };
}
