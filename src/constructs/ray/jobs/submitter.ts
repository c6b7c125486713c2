import type { PodTemplateSpec } from '../../../imports/types';
import type { Labels } from '../../../scheduling/model/labels';
import { PodBuilder } from '../../pods/pod';
import { applyPatches } from '../../props/patch';
import type { PropSite } from '../../props/props-error';
import type { IQueue } from '../../queues/queue';
import type { SubmitterProps } from './job-props';

const CONTAINER = 'ray-job-submitter';

/** KubeRay's own submitter has the head's image, but not what it takes to pull that image or to get onto a node. */
export class Submitter {
  private readonly pod: PodBuilder;

  constructor(
    private readonly props: SubmitterProps,
    site: PropSite,
    private readonly queue?: IQueue,
  ) {
    this.pod = new PodBuilder(props, site, { cpu: '500m', memory: '1Gi', queue });
  }

  render({ spec: head }: PodTemplateSpec, labels: Labels): PodTemplateSpec {
    const { image, imagePullPolicy, securityContext } = head?.containers[0] ?? {};
    const hasOwnPlace = this.pod.compute.pool !== undefined || this.props.nodeSelector !== undefined;
    const nodeAffinity = head?.affinity?.nodeAffinity;
    const place = {
      nodeSelector: head?.nodeSelector,
      tolerations: head?.tolerations,
      affinity: nodeAffinity && { nodeAffinity },
    };
    const inherited: PodTemplateSpec = {
      metadata: { labels },
      spec: {
        ...(!hasOwnPlace && place),
        containers: [{ name: CONTAINER, image, imagePullPolicy, securityContext }],
        imagePullSecrets: head?.imagePullSecrets,
        securityContext: head?.securityContext,
        restartPolicy: 'Never',
      },
    };
    // The head's placement is already steered to the queue's flavors.
    const own = this.pod.render({ container: CONTAINER, queue: hasOwnPlace ? this.queue : undefined });
    // A `null` in the user's patch also removes what is inherited.
    const nulls = Object.entries(this.props.podTemplate?.spec ?? {}).filter(([, value]) => value === null);
    return applyPatches(inherited, { spec: Object.fromEntries(nulls) }, own);
  }
}
