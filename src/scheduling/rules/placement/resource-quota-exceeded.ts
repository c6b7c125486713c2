import { onceResumed, trialOf } from '../../kubernetes/placement';
import { quotaCeiling, type QuotaUse } from '../../kubernetes/resource-quota';
import type { Demand } from '../../kubernetes/scheduler/demands';
import type { Finding } from '../../model/finding';
import { formatQuantity } from '../../model/quantity';
import { counted } from '../../model/wording';
import { workloadsOf } from '../../readers';
import { object, rayCluster } from '../examples';
import { defineRule } from '../rule';
import { countField, lowerTo, nameOf, notesOn } from './evidence';

function objects(replicas: number): object[] {
  return [
    object('v1', 'ResourceQuota', 'team', { spec: { hard: { 'requests.nvidia.com/gpu': '3' } } }),
    rayCluster({ workers: { limits: { 'nvidia.com/gpu': 2 }, group: { replicas } } }),
  ];
}

export const resourceQuotaExceeded = defineRule({
  id: 'resource-quota-exceeded',
  severity: 'error',
  stage: 'placement',
  summary: "A workload's pods need more than a ResourceQuota of their namespace allows.",
  explanation: `The API server refuses the pods that go over, with \`exceeded quota: team, requested: ..., used: ...,
limited: ...\`. They never appear, not even as Pending; only the operator's events say why. A quota counts every pod
within its scopes, with the containers that the operator adds. Kueue does not look at ResourceQuotas, so it admits such a
workload all the same.`,
  example: () => ({ bad: objects(2), good: objects(1) }),
  check: (scope) =>
    workloadsOf(scope).flatMap((workload) => {
      const exceeded = trialOf(workload, scope).quotas.filter(({ used, hard }) => used > hard);
      const [worst, ...rest] = exceeded.sort((a, b) => Number(b.used * a.hard - a.used * b.hard));
      return worst ? explain(worst, rest).map((finding) => onceResumed(finding, workload, scope)) : [];
    }),
});

function explain(use: QuotaUse<Demand>, others: readonly QuotaUse<Demand>[]): Finding[] {
  const { quota, key, used, hard } = use;
  const totalOf = ([{ count }, share]: [Demand, bigint]): bigint => share * BigInt(count);
  const shares = [...use.shares].filter(([{ count }]) => count > 0).sort((a, b) => Number(totalOf(b) - totalOf(a)));
  const [largest] = shares[0] ?? [];
  if (largest === undefined) return [];
  const most = Math.min(...[use, ...others].map((each) => quotaCeiling(each, largest)?.pods ?? Infinity));
  const show = (amount: bigint): string => formatQuantity(amount, key);
  return [
    {
      at: countField(largest),
      message: `the pods need ${show(used)} of \`${key}\`, and ResourceQuota \`${quota.manifest.name}\` allows ${show(hard)}`,
      notes: [
        ...notesOn(
          shares,
          ([pods, share]) => `${nameOf(pods)} has ${counted(pods.count, 'pod')} at ${show(share)} each`,
        ),
        { text: `the quota is ${show(used - hard)} short`, at: quota.manifest.root.at('spec', 'hard', key) },
        ...notesOn(
          others,
          (other) =>
            `\`${other.key}\` of \`${other.quota.manifest.name}\` is also ${formatQuantity(other.used - other.hard, other.key)} short`,
        ),
      ],
      help: lowerTo(largest, most, `raise the quota to ${show(used)}`),
    },
  ];
}
