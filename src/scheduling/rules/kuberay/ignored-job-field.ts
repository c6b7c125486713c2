import { selectsCluster, submissionModeOf } from '../../kuberay/cluster';
import type { Finding } from '../../model/finding';
import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob, nonEmpty } from './checks';

const OWN_CLUSTER_FIELDS = ['rayClusterSpec', 'shutdownAfterJobFinishes', 'deletionStrategy'];
const SUBMITTER_FIELDS = ['submitterPodTemplate', 'submitterConfig'];
const SUBMITTED_FIELDS = ['entrypoint', 'runtimeEnvYAML'];
const IGNORED_BY_MODE = new Map([
  ['HTTPMode', SUBMITTER_FIELDS],
  ['InteractiveMode', [...SUBMITTER_FIELDS, ...SUBMITTED_FIELDS]],
]);

export const ignoredJobField = defineRule({
  id: 'ignored-job-field',
  severity: 'warning',
  stage: 'advice',
  summary: "A field of a RayJob does nothing on a selected cluster, or in the job's submission mode.",
  explanation: `A job with a \`clusterSelector\` creates no cluster and deletes nothing, so its \`rayClusterSpec\`,
\`shutdownAfterJobFinishes\` and \`deletionStrategy\` are ignored. \`HTTPMode\` and \`InteractiveMode\` have no
submitter to configure, and in \`InteractiveMode\` the operator does not run the \`entrypoint\`. Nor does it
for a submitter with a \`command\` of its own, and without one it replaces the submitter's \`args\`.`,
  example: () => ({ bad: [rayJob({ spec: { clusterSelector: { 'ray.io/cluster': 'shared' } } })], good: [rayJob()] }),
  check: eachJob((job) => {
    const mode = submissionModeOf(job);
    const ignored = (keys: readonly string[], reason: string): Finding[] =>
      keys.flatMap((key) => fault(nonEmpty(job.at(key)), `\`${key}\` does nothing ${reason}`, `remove \`${key}\``));
    const submitter = job.at('submitterPodTemplate', 'spec', 'containers', 0);
    const hasOwnCommand = mode === 'K8sJobMode' && nonEmpty(submitter.at('command')) !== undefined;
    return [
      ...ignored(selectsCluster(job) ? OWN_CLUSTER_FIELDS : [], 'in a job with a `clusterSelector`'),
      ...ignored(IGNORED_BY_MODE.get(mode) ?? [], `in \`${mode}\``),
      ...ignored(hasOwnCommand ? SUBMITTED_FIELDS : [], 'next to a submitter with its own `command`'),
      ...fault(
        mode === 'K8sJobMode' && !hasOwnCommand && nonEmpty(submitter.at('args')),
        "KubeRay replaces the submitter's `args`, because it has no `command`",
        'add a `command`, or remove `args`',
      ),
    ];
  }),
});
