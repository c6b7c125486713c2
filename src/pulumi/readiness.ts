import { QUEUE_LABEL } from '../scheduling/kueue/queue-name';
import { groupOf, type Kind } from '../scheduling/model/kinds';
import type { Labels } from '../scheduling/model/labels';
import type { Manifest } from '../scheduling/model/manifest';

const WAIT_FOR = 'pulumi.com/waitFor';
const SKIP_AWAIT = 'pulumi.com/skipAwait';

/** What runs until it is deleted is ready when it serves, and a job when it has succeeded. */
const CONDITIONS: Partial<Record<Kind, string>> = {
  RayCluster: 'condition=RayClusterProvisioned',
  RayService: 'condition=Ready',
  RayJob: 'jsonpath={.status.jobStatus}=SUCCEEDED',
  ClusterQueue: 'condition=Active',
  LocalQueue: 'condition=Active',
  AdmissionCheck: 'condition=Active',
  JobSet: 'condition=Completed',
  LeaderWorkerSet: 'condition=Available',
  PyTorchJob: 'condition=Succeeded',
  TFJob: 'condition=Succeeded',
  XGBoostJob: 'condition=Succeeded',
  JAXJob: 'condition=Succeeded',
  TrainJob: 'condition=Complete',
  KarpenterNodePool: 'condition=Ready',
};

/** The provider waits for these unasked, and would time out on whatever is still in a queue. */
const AWAITED_BY_PROVIDER = new Set([
  '/Pod',
  '/Service',
  '/PersistentVolumeClaim',
  '/ReplicationController',
  'apps/Deployment',
  'apps/StatefulSet',
  'apps/DaemonSet',
  'batch/Job',
  'networking.k8s.io/Ingress',
]);

/** The annotations that make the provider wait for an object, or not wait. The object's own win. */
export function readinessAnnotations(manifest: Manifest, isAsked: boolean): Labels {
  if ([WAIT_FOR, SKIP_AWAIT].some((key) => manifest.annotation(key) !== undefined)) return {};
  const waits = isAsked && !isPaused(manifest);
  if (AWAITED_BY_PROVIDER.has(`${groupOf(manifest.apiVersion)}/${manifest.kind}`)) {
    return waits ? {} : { [SKIP_AWAIT]: 'true' };
  }
  const condition = waits && manifest.type ? CONDITIONS[manifest.type] : undefined;
  return condition === undefined ? {} : { [WAIT_FOR]: condition };
}

/** Whether the object says that it is not to start. Under a queue, `suspend` is Kueue's to lift. */
function isPaused(manifest: Manifest): boolean {
  const spec = manifest.root.at('spec');
  const isSuspended = [spec.at('suspend'), spec.at('runPolicy', 'suspend')].some(({ value }) => value === true);
  const isQueued = manifest.label(QUEUE_LABEL) !== undefined;
  return (isSuspended && !isQueued) || (spec.at('stopPolicy').value ?? 'None') !== 'None';
}
