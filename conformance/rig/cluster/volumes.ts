import { type Api, ignoring } from './api';
import { type LiveObject, reference } from './objects';

type Claim = LiveObject<{ readonly volumeName?: string; readonly accessModes?: readonly string[] }>;

/** Does what a provisioner would: gives each claim a volume that every node can reach. */
export async function bindClaims(api: Api): Promise<void> {
  for (const claim of await api.list<Claim>('v1', 'PersistentVolumeClaim')) {
    if (claim.spec?.volumeName) continue;
    const volumeName = `volume-${claim.metadata.uid}`;
    await api.create({
      ...reference('v1', 'PersistentVolume', volumeName),
      spec: { accessModes: claim.spec?.accessModes, capacity: { storage: '1Pi' }, hostPath: { path: '/unused' } },
    });
    const annotations = { 'pv.kubernetes.io/bind-completed': 'yes' };
    await api.patch(claim, { metadata: { annotations }, spec: { volumeName } }).catch(ignoring(404));
  }
}
