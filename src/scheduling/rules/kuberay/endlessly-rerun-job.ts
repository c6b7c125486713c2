import type { Manifest } from '../../model/manifest';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

const GITOPS_KEY = /^(argocd\.argoproj\.io|\w+\.toolkit\.fluxcd\.io)\//;

export const endlesslyRerunJob = defineRule({
  id: 'endlessly-rerun-job',
  severity: 'warning',
  stage: 'advice',
  summary: 'A RayJob that a GitOps tool manages deletes itself.',
  explanation: `Once \`DeleteSelf\` has removed the RayJob, Argo CD or Flux finds it missing, creates it again, and
the job runs again. The rule looks for the labels and annotations of those tools, and leaves Argo CD's hooks alone,
which are meant to come and go.`,
  example: () => ({ bad: [withPolicy('DeleteSelf')], good: [withPolicy('DeleteCluster')] }),
  check: eachCluster(({ manifest, job }) => {
    if (!job || manifest.type !== 'RayJob' || !isSynced(manifest)) return [];
    const strategy = job.get('deletionStrategy');
    const holders = [strategy.at('onSuccess'), strategy.at('onFailure'), ...strategy.get('deletionRules').items()];
    const at = holders.map((holder) => holder.at('policy')).find(({ value }) => value === 'DeleteSelf');
    return fault(
      at,
      'the job deletes itself, and the next sync runs it again',
      'use `DeleteCluster`, which keeps the finished RayJob',
    );
  }),
});

function isSynced({ labels, annotations }: Manifest): boolean {
  const keys = Object.keys({ ...labels.value, ...annotations.value });
  return keys.some((key) => GITOPS_KEY.test(key)) && !keys.includes('argocd.argoproj.io/hook');
}

function withPolicy(policy: string): object {
  const metadata = { annotations: { 'argocd.argoproj.io/sync-wave': '1' } };
  return rayJob({ metadata, spec: { deletionStrategy: { onSuccess: { policy }, onFailure: { policy } } } });
}
