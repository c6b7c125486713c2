// The containers that KubeRay adds, cut down to what bears on validity and placement.
import type { Container, RayClusterSpec, ResourceRequirements } from '../../../imports/types';

function fixed(cpu: string, memory: string): ResourceRequirements {
  return { requests: { cpu, memory }, limits: { cpu, memory } };
}

const AUTOSCALER = fixed('500m', '512Mi');
const GCS_WAIT = fixed('200m', '256Mi');
const TLS_WAIT = fixed('50m', '64Mi');
const COLLECTOR = { requests: { cpu: '50m', memory: '64Mi' }, limits: { cpu: '200m', memory: '256Mi' } };
const SUBMITTER = { requests: { cpu: '500m', memory: '200Mi' }, limits: { cpu: '1', memory: '1Gi' } };

export function autoscalerContainer({ autoscalerOptions = {} }: RayClusterSpec, rayImage?: string): Container {
  const { image = rayImage, resources = AUTOSCALER, imagePullPolicy, securityContext } = autoscalerOptions;
  const { env, envFrom, volumeMounts } = autoscalerOptions;
  return { name: 'autoscaler', image, resources, imagePullPolicy, securityContext, env, envFrom, volumeMounts };
}

export function collectorContainer({ historyServerOptions }: RayClusterSpec): Container {
  return { name: 'ray-history-collector', resources: COLLECTOR, ...historyServerOptions?.collectorOptions };
}

export function submitterContainer(image?: string): Container {
  return { name: 'ray-job-submitter', image, resources: SUBMITTER };
}

/** The real one also copies the Ray container's env and mounts, which could only repeat that container's faults. */
export function gcsWaitContainer(image?: string): Container {
  return { name: 'wait-gcs-ready', image, resources: GCS_WAIT };
}

export function tlsWaitContainer(image?: string): Container {
  return { name: 'wait-for-tls-ip-san', image, resources: TLS_WAIT };
}
