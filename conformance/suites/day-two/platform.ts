import { kueueObject, queue } from '../../../src/scheduling/rules/examples';
import type { ControlPlane } from '../../rig/cluster/control-plane';
import { node } from '../../rig/cluster/nodes';

const [CLUSTER_QUEUE = {}, LOCAL_QUEUE = {}] = queue({ cpu: { cpu: '200', memory: '2000Gi' } });

/** The release of KubeRay that the control plane runs. */
export const TARGET = ['--kuberay-version', '1.6'];

/** The LocalQueue `team`, which each namespace needs of its own. */
export const TEAM_QUEUE = LOCAL_QUEUE;

/** Three roomy nodes labelled `pool: cpu`, behind the ClusterQueue `main`. */
export async function installPlatform(plane: ControlPlane): Promise<void> {
  const description = { labels: { pool: 'cpu', disk: 'ssd' }, allocatable: { cpu: 128, memory: '1000Gi' } };
  await plane.observe(['n1', 'n2', 'n3'].map((name) => node(name, description)));
  const objects = [kueueObject('ResourceFlavor', 'cpu', { nodeLabels: { pool: 'cpu' } }), CLUSTER_QUEUE];
  const { code, stderr } = await plane.kubectl(
    ['apply', '-f', '-'],
    objects.map((each) => JSON.stringify(each)).join('\n'),
  );
  if (code !== 0) throw new Error(stderr);
}
