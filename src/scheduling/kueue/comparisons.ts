// The API server accepts any label value after `Gt` and `Lt`, and Kueue fails on one that is not a whole number.
import type { PodSpec } from '../../imports/types';
import { requiredTerms } from '../kubernetes/node-affinity';
import type { Finding } from '../model/finding';
import { parseInt64, type Requirement } from '../model/labels';
import type { QueuedPodSet } from '../model/workload';

export function malformedComparisons(pod: PodSpec): Requirement[] {
  return (requiredTerms(pod) ?? [])
    .flatMap(({ matchExpressions = [] }) => matchExpressions)
    .filter(({ operator, values = [] }) => ['Gt', 'Lt'].includes(operator) && parseInt64(values[0]) === undefined);
}

export function comparisonFinding({ key, values = [] }: Requirement, { template, pods }: QueuedPodSet): Finding {
  return {
    at: template.at('spec', 'affinity', 'nodeAffinity'),
    message: `the node affinity of \`${pods.name}\` compares \`${key}\` with \`${values[0]}\`, which is not a whole number`,
    help: 'give `Gt` and `Lt` a whole number',
  };
}
