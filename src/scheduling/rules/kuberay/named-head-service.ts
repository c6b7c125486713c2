import { rayService } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachClusterSpec, nonEmpty } from './checks';

export const namedHeadService = defineRule({
  id: 'named-head-service',
  severity: 'error',
  stage: 'object',
  summary: 'A RayService names the head Service of its clusters.',
  explanation: `During an upgrade a RayService has two clusters, each with a head Service, so the operator refuses a
fixed name. It keeps a Service named \`<rayservice>-head-svc\` pointing at the active cluster.`,
  example: () => ({
    bad: [rayService({ head: { group: { headService: { metadata: { name: 'head' } } } } })],
    good: [rayService()],
  }),
  check: eachClusterSpec(({ service, head, manifest }) =>
    fault(
      service && nonEmpty(head.spec.at('headService', 'metadata', 'name')),
      'a RayService cannot name its head Service',
      `remove the name, and connect to \`${manifest.name}-head-svc\``,
    ),
  ),
});
