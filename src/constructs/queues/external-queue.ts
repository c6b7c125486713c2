import { Construct } from 'constructs';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import { memoize } from '../../scheduling/model/memoize';
import { MANAGED_ELSEWHERE } from '../../scheduling/model/unresolved';
import { enlist } from '../synth/hook';
import { RenderPass } from '../synth/render-pass';
import type { IQueue } from './queue';
import { namespacesUsing } from './queue-usage';

/** A queue that is managed elsewhere. */
export class ExternalQueue extends Construct implements IQueue {
  readonly namespaces = [];
  readonly pools = [];

  constructor(
    scope: Construct,
    id: string,
    readonly name: string,
  ) {
    super(scope, id);
    enlist(this, { documents: () => RenderPass.run(this, (pass) => standIns(pass, name)) });
  }
}

/** The LocalQueues that the checker will see, as `namespace/name`. */
const localQueuesOf = memoize((pass: RenderPass): Set<string> => {
  const queues = pass.apiObjects.filter(({ kind }) => kind === 'LocalQueue').map((queue) => pass.render(queue));
  return new Set(queues.map(({ metadata }) => `${metadata?.namespace ?? 'default'}/${metadata?.name}`));
});

/**
 * Once the checker sees any LocalQueue, it takes one that it does not see for missing. So it is shown this one, in
 * front of a ClusterQueue that is unknown.
 */
function standIns(pass: RenderPass, name: string): KubernetesObject[] {
  const seen = localQueuesOf(pass);
  if (seen.size === 0) return [];
  const lacking = namespacesUsing(pass, name).filter((namespace) => !seen.has(`${namespace}/${name}`));
  for (const namespace of lacking) seen.add(`${namespace}/${name}`);
  return lacking.map((namespace) => ({
    apiVersion: 'kueue.x-k8s.io/v1beta2',
    kind: 'LocalQueue',
    metadata: { name, namespace },
    spec: { clusterQueue: MANAGED_ELSEWHERE },
  }));
}
