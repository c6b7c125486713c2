import { type RayClusterView, submissionModeOf } from '../../kuberay/cluster';
import { addedProbeOf } from '../../kuberay/probes';
import { textOption } from '../../ray/start';
import { rayJob } from '../examples';
import { defineRule } from '../rule';
import { eachStart, withParams } from './shared';

export const dashboardUnreachable = defineRule({
  id: 'dashboard-unreachable',
  severity: 'warning',
  stage: 'ray',
  summary:
    'A job, service or health probe needs the dashboard, which is switched off or listens only inside the head pod.',
  explanation: `KubeRay submits jobs, deploys Serve applications and reads their status through the dashboard's HTTP API.
With \`include-dashboard: "false"\`, or a \`dashboard-host\` of localhost, the cluster starts and nothing more happens. To
keep others out, use \`authOptions\` or a NetworkPolicy. Before KubeRay 1.6, or with a \`rayVersion\` under 2.53, the
head's probes ask the dashboard too, so any head without one is never ready.`,
  example: () => ({ bad: [rayJob({ head: withParams({ 'dashboard-host': '127.0.0.1' }) })], good: [rayJob()] }),
  check: eachStart(function* (start, { target }) {
    const { cluster, group, options } = start;
    if (!group.isHead) return;
    const isOff = /^(false|f|no|n|off|0)$/i.test(textOption(start, 'include-dashboard') ?? '');
    // Another container of the pod may be a proxy in front of it.
    const hasProxy = (group.template.value.spec?.containers.length ?? 0) > 1;
    const isLocal = !hasProxy && /^(localhost|127\.[\d.]+|::1)$/.test(textOption(start, 'dashboard-host') ?? '');
    const option = options.get(isOff ? 'include-dashboard' : 'dashboard-host');
    if (!option || (!isOff && !isLocal)) return;
    const isProbed = isOff && addedProbeOf(cluster, group, target) === 'wget';
    const task = taskOf(cluster) ?? (isProbed ? 'probe the head' : undefined);
    if (!task) return;
    yield {
      at: option.at,
      message: `KubeRay cannot reach the dashboard to ${task}`,
      help: `remove \`${option.name}\``,
    };
  }),
});

function taskOf({ job, service }: RayClusterView): string | undefined {
  return job ? `follow the job (${submissionModeOf(job)})` : service && 'deploy the Serve applications';
}
