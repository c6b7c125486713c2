import type { Container, Volume, VolumeMount } from '../../../imports/types';
import type { RayClusterView, RayGroup } from '../../kuberay/cluster';
import type { Target } from '../../options';

/** A volume that the operator mounts in the Ray container. A user's volume of that name takes its place. */
export interface AddedMount {
  readonly volume: Volume;
  readonly mount: VolumeMount;
}

function mounted(volume: Volume, mountPath: string): AddedMount {
  return { volume, mount: { name: volume.name, mountPath } };
}

const LOGS = mounted({ name: 'ray-logs', emptyDir: {} }, '/tmp/ray');
const TOKEN = mounted(
  { name: 'ray-token', projected: { sources: [{ serviceAccountToken: { path: 'token' } }] } },
  '/var/run/secrets/ray.io/serviceaccount',
);

function sharedMemory({ resources }: Container): AddedMount {
  const sizeLimit = resources?.limits?.memory ?? resources?.requests?.memory;
  return mounted({ name: 'shared-mem', emptyDir: { medium: 'Memory', sizeLimit } }, '/dev/shm');
}

export function addedMounts(cluster: RayClusterView, group: RayGroup, ray: Container, target: Target): AddedMount[] {
  const { authOptions, gcsFaultToleranceOptions, historyServerOptions, tlsOptions } = cluster.spec.value;
  const mounts = ray.volumeMounts ?? [];
  const added: AddedMount[] = [];
  const addUnlessMounted = (each: AddedMount): void => {
    if (!mounts.some(({ mountPath }) => mountPath === each.mount.mountPath)) added.push(each);
  };

  if (group.isHead && gcsFaultToleranceOptions?.backend === 'rocksdb') {
    const claimName = gcsFaultToleranceOptions.storage?.claimName || `${cluster.clusterName}-gcs-pvc`;
    added.push(mounted({ name: 'gcs-storage', persistentVolumeClaim: { claimName } }, '/data/gcs'));
  }
  if (authOptions?.enableK8sTokenAuth && !mounts.some(({ name }) => name === TOKEN.mount.name)) added.push(TOKEN);
  if (tlsOptions?.enabled) {
    const secretName = `ray-${group.isHead ? 'head' : 'worker'}-secret-${cluster.clusterName}`;
    addUnlessMounted(mounted({ name: 'ray-tls', secret: { secretName } }, '/etc/ray/tls'));
  }
  const hasOwnStore = group.spec.value.rayStartParams?.['plasma-directory'] !== undefined;
  if (!hasOwnStore || !target.kuberayAtLeast('1.6')) addUnlessMounted(sharedMemory(ray));
  if ((group.isHead && cluster.autoscaling) || historyServerOptions?.collectorOptions) addUnlessMounted(LOGS);
  return added;
}
