import { rayJob } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachJob, nonEmpty } from './checks';

export const sidecarModeConflict = defineRule({
  id: 'sidecar-mode-conflict',
  severity: 'error',
  stage: 'object',
  summary: 'A RayJob in `SidecarMode` has a field that only other modes take.',
  explanation: `In this mode the submitter is a fixed container in the head pod of a new cluster. The operator refuses
\`clusterSelector\`, \`submitterPodTemplate\` and \`submitterConfig\` next to it.`,
  example: () => ({
    bad: [rayJob({ spec: { submissionMode: 'SidecarMode', submitterConfig: { backoffLimit: 1 } } })],
    good: [rayJob({ spec: { submissionMode: 'SidecarMode' } })],
  }),
  check: eachJob((job, target) => {
    if (job.value.submissionMode !== 'SidecarMode' || !target.kuberayAtLeast('1.5')) return [];
    const fields = {
      clusterSelector: nonEmpty(job.get('clusterSelector')),
      submitterPodTemplate: job.get('submitterPodTemplate').present(),
      submitterConfig: job.get('submitterConfig').present(),
    };
    return Object.entries(fields).flatMap(([key, at]) =>
      fault(at, `\`SidecarMode\` takes no \`${key}\``, 'remove it, or use `K8sJobMode`'),
    );
  }),
});
