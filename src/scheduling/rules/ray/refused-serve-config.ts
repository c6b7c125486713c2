import { applicationsOf, serveRefusals } from '../../ray/serve-config';
import { rayService } from '../examples';
import { eachCluster } from '../kuberay/checks';
import { defineRule } from '../rule';

function withReplicas(replicas: string): object {
  const serveConfigV2 = `applications:
  - import_path: model:app
    deployments:
      - name: Model
        num_replicas: ${replicas}
        autoscaling_config: { min_replicas: 1, max_replicas: 2 }
`;
  return rayService({ spec: { serveConfigV2 } });
}

export const refusedServeConfig = defineRule({
  id: 'refused-serve-config',
  severity: 'warning',
  stage: 'ray',
  summary: 'Ray Serve refuses an application or a deployment in `serveConfigV2`.',
  explanation: `The operator hands the config to Serve unchecked. The cluster starts, and the RayService never becomes
ready. Applications need an \`import_path\`, names and routes of their own, remote code, and strings in \`env_vars\`. A
deployment cannot have a number in \`num_replicas\` next to \`autoscaling_config\`, and its actor must fit its first
bundle. These are the usual mistakes, not the whole of Serve's schema.`,
  example: () => ({ bad: [withReplicas('2')], good: [withReplicas('auto')] }),
  check: eachCluster(function* ({ service }) {
    if (!service) return;
    for (const { text, help } of serveRefusals(applicationsOf(service))) {
      yield { at: service.get('serveConfigV2'), message: `Serve refuses the config: ${text}`, help };
    }
  }),
});
