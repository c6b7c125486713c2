import type { Container, VolumeMount } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { didYouMean } from '../../model/spelling';
import { isUnresolved } from '../../model/unresolved';
import { backstepFault, fault, named, oneOf, relativePathFault, required, unique, wellFormed } from './checks';
import { definePodRule, type Pod, workerExample } from './pod-rule';

const MOUNT = { volumeMounts: [{ name: 'data', mountPath: '/data' }] };

export const invalidVolumeMount = definePodRule({
  id: 'invalid-volume-mount',
  summary: 'A mount names no volume of the pod, repeats a path, or has options that conflict.',
  explanation: `The API server refuses the pod, with \`volumeMounts[0].name: Not found\` or \`must be unique\`. Volumes
belong to one pod template, so the head and each worker group must declare their own.`,
  example: workerExample(
    { container: MOUNT },
    { container: MOUNT, pod: { volumes: [{ name: 'data', emptyDir: {} }] } },
  ),
  *faults(pod) {
    for (const { field } of pod.containers) {
      if (!field.value.volumeMounts && !field.value.volumeDevices) continue;
      const mounts = field.get('volumeMounts').items();
      const devices = field.get('volumeDevices').items();
      const paths = [
        ...mounts.map((mount) => mount.get('mountPath')),
        ...devices.map((device) => device.get('devicePath')),
      ];
      yield* unique(paths, 'mount path');
      for (const mount of mounts) {
        if (!hasVolume(mount.value.name, pod)) yield* missingVolume(mount.get('name'), pod);
        if (!mount.value.mountPath) yield* required(mount.get('mountPath'), 'a mount');
        if (hasOptions(mount.value)) yield* optionFaults(mount, field.value);
      }
      if (devices.length === 0) continue;
      const names = devices.map((device) => device.get('name'));
      yield* [...unique(names, 'device'), ...names.flatMap((name) => deviceFaults(name, field.value, pod))];
      for (const device of devices) yield* named(device.get('devicePath'), 'device path', backstepFault);
    }
  },
});

function hasVolume(name: string, { spec }: Pod): boolean {
  return spec.value.volumes?.some((volume) => volume.name === name) ?? false;
}

function missingVolume(name: Field<string>, { spec }: Pod): Finding[] {
  const names = (spec.value.volumes ?? []).map((volume) => volume.name);
  if (names.some(isUnresolved)) return [];
  const help = didYouMean(name.value, names) ?? 'add it to `volumes` in this pod template, or remove the mount';
  return fault(name, `the pod has no volume named \`${name.value}\``, help);
}

function deviceFaults(name: Field<string>, { volumeMounts = [] }: Container, pod: Pod): Finding[] {
  const volume = pod.spec.value.volumes?.find((each) => each.name === name.value);
  if (volume === undefined) return missingVolume(name, pod);
  if (volumeMounts.some((mount) => mount.name === name.value)) {
    return fault(name, `volume \`${name.value}\` is both a mount and a device`, 'remove one of the two');
  }
  const isClaim = volume.persistentVolumeClaim ?? volume.ephemeral;
  return isClaim
    ? []
    : fault(name, `volume \`${name.value}\` is not a claim, so it cannot be a device`, 'mount it instead');
}

function hasOptions({ subPath, subPathExpr, mountPropagation, recursiveReadOnly }: VolumeMount): boolean {
  return Boolean(subPath || subPathExpr || mountPropagation || recursiveReadOnly);
}

function* optionFaults(mount: Field<VolumeMount>, { securityContext }: Container): Iterable<Finding> {
  const { subPath, subPathExpr, mountPropagation = 'None', recursiveReadOnly = 'Disabled', readOnly } = mount.value;
  if (subPath) yield* wellFormed(mount.get('subPath'), 'path', relativePathFault);
  if (subPathExpr) yield* wellFormed(mount.get('subPathExpr'), 'path', relativePathFault);
  if (subPath && subPathExpr) {
    yield* fault(mount.get('subPathExpr'), 'a mount has both `subPath` and `subPathExpr`', 'remove one of the two');
  }
  yield* oneOf(mount.get('mountPropagation'), ['None', 'HostToContainer', 'Bidirectional']);
  if (mountPropagation === 'Bidirectional' && !securityContext?.privileged) {
    const help = 'use `HostToContainer`, or set `securityContext.privileged`';
    yield* fault(mount.get('mountPropagation'), '`Bidirectional` needs a privileged container', help);
  }
  yield* oneOf(mount.get('recursiveReadOnly'), ['Disabled', 'IfPossible', 'Enabled']);
  if (['IfPossible', 'Enabled'].includes(recursiveReadOnly) && (!readOnly || mountPropagation !== 'None')) {
    const help = 'set `readOnly: true` and remove `mountPropagation`';
    yield* fault(
      mount.get('recursiveReadOnly'),
      '`recursiveReadOnly` needs a read-only mount with no propagation',
      help,
    );
  }
}
