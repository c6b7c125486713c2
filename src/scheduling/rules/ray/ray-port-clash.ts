import { parseRayImage } from '../../ray/image';
import { fixedPorts, type PortClaim, workerPorts } from '../../ray/start/ports';
import { defineRule } from '../rule';
import { eachStart, withParams, workersExample } from './shared';

export const rayPortClash = defineRule({
  id: 'ray-port-clash',
  severity: 'error',
  stage: 'ray',
  summary: 'Two parts of a Ray node are given one port.',
  explanation: `\`ray start\` exits with "is trying to use a port number that is used by other components". Defaults count,
on workers too: 10001 for the client, 8265 for the dashboard, 8080 for metrics, 52365 for the agent, and all of 10002 to
19999 for worker processes. The head also has 6379.`,
  example: () =>
    workersExample(withParams({ 'node-manager-port': '12346' }), withParams({ 'node-manager-port': '8077' })),
  check: eachStart(function* (start) {
    const claims = [...fixedPorts(start), ...workerPorts(start)].sort((a, b) => a.first - b.first || b.last - a.last);
    let holder: PortClaim | undefined;
    for (const claim of claims) {
      if (!holder || claim.first > holder.last) {
        holder = claim;
        continue;
      }
      // The client's default port is reserved only where its extra packages are installed.
      const restsOnClient = [holder, claim].some(({ flag, at }) => flag === 'ray-client-server-port' && !at);
      yield {
        at: claim.at ?? holder.at ?? start.group.spec,
        message: `port ${claim.first} is taken by both ${describe(holder)} and ${describe(claim)}`,
        help: 'give each its own port, outside the range of worker ports',
        unproven: restsOnClient && !parseRayImage(start.group.container.value?.image),
      };
      return;
    }
  }),
});

function describe({ flag, first, last, at }: PortClaim): string {
  if (last > first) return `the worker ports, ${first} to ${last},`;
  return at ? `\`--${flag}\`` : `the default of \`--${flag}\``;
}
