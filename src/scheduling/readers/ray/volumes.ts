import type { Container, Volume, VolumeMount } from '../../../imports/types';
import type { RayClusterView, RayGroup } from '../../kuberay/cluster';
import type { Target } from '../../options';

/** A volume that the operator adds to the pod. A user's volume of that name takes its place. */
export interface AddedVolume {
  readonly volume: Volume;
  /** In the Ray container. Absent where the user has mounted it, or only a sidecar needs it. */
  readonly mount?: VolumeMount;
}

function mounted(volume: Volume, mountPath: string): Required<AddedVolume> {
  return { volume, mount: { name: volume.name, mountPath } };
}

const LOGS = mounted({ name: 'ray-logs', emptyDir: {} }, '/tmp/ray');
const TOKEN = mounted(
  { name: 'ray-token', projected: { sources: [{ serviceAccountToken: { path: 'token' } }] } },
  '/var/run/secrets/ray.io/serviceaccount',
);

function sharedMemory({ resources }: Container): Required<AddedVolume> {
  const sizeLimit = resources?.limits?.memory ?? resources?.requests?.memory;
  return mounted({ name: 'shared-mem', emptyDir: { medium: 'Memory', sizeLimit } }, '/dev/shm');
}

export function addedVolumes(cluster: RayClusterView, group: RayGroup, ray: Container, target: Target): AddedVolume[] {
  const { authOptions, autoscalerOptions, gcsFaultToleranceOptions, historyServerOptions, tlsOptions } =
    cluster.spec.value;
  const mounts = ray.volumeMounts ?? [];
  const added: AddedVolume[] = [];
  const addUnlessMounted = (each: Required<AddedVolume>): void => {
    if (!takesPathOf(each, mounts)) added.push(each);
  };

  if (group.isHead && gcsFaultToleranceOptions?.backend === 'rocksdb') {
    const claimName = gcsFaultToleranceOptions.storage?.claimName || `${cluster.clusterName}-gcs-pvc`;
    added.push(mounted({ name: 'gcs-storage', persistentVolumeClaim: { claimName } }, '/data/gcs'));
  }
  if (authOptions?.enableK8sTokenAuth) {
    added.push(mounts.some(({ name }) => name === TOKEN.mount.name) ? { volume: TOKEN.volume } : TOKEN);
  }
  if (tlsOptions?.enabled) {
    const secretName = `ray-${group.isHead ? 'head' : 'worker'}-secret-${cluster.clusterName}`;
    addUnlessMounted(mounted({ name: 'ray-tls', secret: { secretName } }, '/etc/ray/tls'));
  }
  const hasOwnStore = group.spec.value.rayStartParams?.['plasma-directory'] !== undefined;
  if (!hasOwnStore || !target.kuberayAtLeast('1.6')) addUnlessMounted(sharedMemory(ray));

  const logReaders = [
    ...(group.isHead && cluster.autoscaling ? [autoscalerOptions?.volumeMounts ?? []] : []),
    ...(historyServerOptions?.collectorOptions ? [[]] : []),
  ];
  if (logReaders.length > 0 && !takesPathOf(LOGS, mounts)) added.push(LOGS);
  else if (logReaders.some((own) => !takesPathOf(LOGS, own))) added.push({ volume: LOGS.volume });
  return added;
}

function takesPathOf({ mount }: Required<AddedVolume>, mounts: readonly VolumeMount[]): boolean {
  return mounts.some(({ mountPath }) => mountPath === mount.mountPath);
}
