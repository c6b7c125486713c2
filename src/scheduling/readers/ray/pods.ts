import type { Container, PodSpec, PodTemplateSpec } from '../../../imports/types';
import { type RayClusterView, type RayGroup, submissionModeOf } from '../../kuberay/cluster';
import { hasAutoscalerV2Field } from '../../kuberay/features';
import { extended } from '../../model/extended';
import type { Field } from '../../model/field';
import type { Labels } from '../../model/labels';
import { labelValueFault } from '../../model/names';
import type { PodSet } from '../../model/workload';
import type { Target } from '../../options';
import {
  autoscalerContainer,
  collectorContainer,
  gcsWaitContainer,
  submitterContainer,
  tlsWaitContainer,
} from './containers';
import { addedVolumes } from './volumes';

const METRICS_PORT = { name: 'metrics', containerPort: 8080, protocol: 'TCP' };

/** The labels that tell the workers of one group apart. */
export const INDEX_LABELS = [
  'ray.io/worker-group-replica-index',
  'ray.io/worker-group-replica-name',
  'ray.io/replica-host-index',
];

/** A container, and the field that brings it in. */
type Addition = readonly [Container, Field];

/** The pods of the head or of a worker group, as KubeRay builds them. */
export function groupPods(cluster: RayClusterView, group: RayGroup, target: Target): PodSet {
  const sidecars = addedSidecars(cluster, group);
  const inits = addedInitContainers(cluster, group);
  const { metadata, spec } = group.template.value;
  const template: PodTemplateSpec = {
    metadata: extended(metadata, { labels: podLabels(cluster, group) }),
    spec:
      spec &&
      extended(withRayContainer(spec, cluster, group, target, sidecars), {
        ...(inits.length > 0 && { initContainers: [...(spec.initContainers ?? []), ...inits.map(([each]) => each)] }),
        ...(neverRestarts(cluster, group) && { restartPolicy: 'Never' }),
      }),
  };
  return {
    name: group.name,
    count: group.count,
    maxCount: group.maxCount,
    podsPerReplica: group.hosts > 1 ? group.hosts : undefined,
    countField: countFieldOf(group),
    template: group.template.holding(template),
    addedContainers: new Map([...inits, ...sidecars].map(([{ name }, cause]) => [name, cause])),
  };
}

function countFieldOf(group: RayGroup): Field {
  if (group.isHead) return group.spec;
  const { replicas = 0, minReplicas = 0 } = group.spec.value;
  return group.spec.get(replicas < minReplicas ? 'minReplicas' : 'replicas');
}

/** The sidecars of the head that Kueue also counts. */
export function headSidecars({ spec, job, head, autoscaling }: RayClusterView): Addition[] {
  const image = head.container.value?.image;
  const added: Addition[] = [];
  if (job && submissionModeOf(job) === 'SidecarMode')
    added.push([submitterContainer(image), job.get('submissionMode')]);
  if (autoscaling) {
    const cause = spec.get('autoscalerOptions').present() ?? spec.get('enableInTreeAutoscaling');
    added.push([autoscalerContainer(spec.value, image), cause]);
  }
  return added;
}

function addedSidecars(cluster: RayClusterView, group: RayGroup): Addition[] {
  const added = group.isHead ? headSidecars(cluster) : [];
  const collector = cluster.spec.get('historyServerOptions').get('collectorOptions').present();
  return collector ? [...added, [collectorContainer(cluster.spec.value), collector]] : added;
}

function addedInitContainers({ spec }: RayClusterView, group: RayGroup): Addition[] {
  const image = group.container.value?.image;
  const added: Addition[] = group.isHead ? [] : [[gcsWaitContainer(image), group.spec]];
  if (!spec.value.tlsOptions?.enabled) return added;
  const tlsWait = tlsWaitContainer(image);
  const hasOwn = group.template.value.spec?.initContainers?.some(({ name }) => name === tlsWait.name);
  return hasOwn ? added : [...added, [tlsWait, spec.get('tlsOptions')]];
}

function withRayContainer(
  pod: PodSpec,
  cluster: RayClusterView,
  group: RayGroup,
  target: Target,
  sidecars: readonly Addition[],
): PodSpec {
  const ray = pod.containers[0];
  if (!ray) return pod;
  const { ports = [], volumeMounts = [] } = ray;
  const { volumes = [] } = pod;
  const added = addedVolumes(cluster, group, ray, target);
  const newVolumes = added.map(({ volume }) => volume).filter(({ name }) => !volumes.some((own) => own.name === name));
  const built = extended(ray, {
    ports: ports.some(({ name }) => name === METRICS_PORT.name) ? ports : [...ports, METRICS_PORT],
    volumeMounts: [...volumeMounts, ...added.map(({ mount }) => mount).filter((mount) => mount !== undefined)],
  });
  return extended(pod, {
    containers: [built, ...pod.containers.slice(1), ...sidecars.map(([container]) => container)],
    volumes: [...volumes, ...newVolumes],
  });
}

function neverRestarts(cluster: RayClusterView, group: RayGroup): boolean {
  if (cluster.autoscaling && hasAutoscalerV2Field(cluster)) return true;
  return group.isHead && cluster.job?.value.submissionMode === 'SidecarMode';
}

/** The labels that the operator's Services select by, although a manifest can replace them. */
export function defaultLabels({ clusterName }: RayClusterView, { isHead }: RayGroup): Labels {
  return {
    'ray.io/identifier': `${clusterName}-${isHead ? 'head' : 'worker'}`,
    'app.kubernetes.io/name': 'kuberay',
    'app.kubernetes.io/created-by': 'kuberay-operator',
  };
}

export function podLabels(cluster: RayClusterView, group: RayGroup): Labels {
  const { clusterName, service } = cluster;
  // A name that is no label value has a rule of its own, which points at the name.
  const groupName = labelValueFault(group.name) ? '' : group.name;
  return {
    'ray.io/is-ray-node': 'yes',
    ...defaultLabels(cluster, group),
    ...group.template.value.metadata?.labels,
    ...group.spec.value.labels,
    'ray.io/cluster': clusterName,
    'ray.io/node-type': group.isHead ? 'head' : 'worker',
    'ray.io/group': group.isHead ? 'headgroup' : groupName,
    ...(service && { 'ray.io/serve': String(!group.isHead) }),
  };
}
