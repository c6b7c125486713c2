import type {
  DownwardAPIVolumeSourceItems,
  KeyToPath,
  PersistentVolumeClaimSpec,
  Volume,
  VolumeProjection,
} from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dns1123LabelFault, dnsSubdomainFault, type NameCheck } from '../../model/names';
import { parseQuantity } from '../../model/quantity';
import {
  backstepFault,
  exactlyOne,
  fault,
  inRange,
  keyOf,
  named,
  oneOf,
  relativePathFault,
  required,
  unique,
  wellFormed,
} from './checks';
import { fieldRefFaults, FIELDS_FOR_VOLUMES, resourceRefFaults } from './downward-api';
import { definePodRule, isWritten, workerExample } from './pod-rule';

/** For each source, the fields that must not be empty. */
const REQUIRED_FIELDS = new Map(
  Object.entries({
    configMap: ['name'],
    secret: ['secretName'],
    persistentVolumeClaim: ['claimName'],
    hostPath: ['path'],
    nfs: ['server', 'path'],
    csi: ['driver'],
    image: ['reference'],
    gcePersistentDisk: ['pdName'],
    awsElasticBlockStore: ['volumeID'],
    azureFile: ['secretName', 'shareName'],
  }),
);

const HOST_PATH_TYPES = [
  'DirectoryOrCreate',
  'Directory',
  'FileOrCreate',
  'File',
  'Socket',
  'CharDevice',
  'BlockDevice',
];
const ACCESS_MODES = ['ReadWriteOnce', 'ReadOnlyMany', 'ReadWriteMany', 'ReadWriteOncePod'];
const LARGEST_MODE = 0o777;

export const invalidVolume = definePodRule({
  id: 'invalid-volume',
  summary: 'A volume has a bad name, two sources, or an incomplete source.',
  explanation: `The API server refuses the pod. A volume's name is a DNS label, and it has one
source; with none it is an \`emptyDir\`. File modes are octal, so \`defaultMode: 755\` is out of range: write \`0755\` in
YAML, or \`493\`. Whether a claim, ConfigMap or Secret exists is not checked.`,
  example: workerExample(
    { pod: { volumes: [{ name: 'code', configMap: { name: 'code', defaultMode: 755 } }] } },
    { pod: { volumes: [{ name: 'code', configMap: { name: 'code', defaultMode: 493 } }] } },
  ),
  *faults({ spec }) {
    const volumes = spec.get('volumes').items();
    for (const volume of volumes.filter(isWritten)) {
      yield* named(volume.get('name'), 'volume name', dns1123LabelFault);
      const sources = Object.keys(volume.value).filter((key) => key !== 'name');
      if (sources.length > 1) yield* exactlyOne(volume, sources, `volume \`${volume.value.name}\``);
      else yield* sourceFaults(volume, sources[0] ?? 'emptyDir');
    }
  },
});

const absolutePathFault: NameCheck = (path) => (path.startsWith('/') ? undefined : 'must be absolute');
const driverNameFault: NameCheck = (name) =>
  name.length > 63 ? `has ${name.length} characters, and the most is 63` : dnsSubdomainFault(name.toLowerCase());
const filePathFault: NameCheck = (path) =>
  relativePathFault(path) ?? (path.startsWith('..') ? 'must not start with `..`' : undefined);

function* sourceFaults(volume: Field<Volume>, source: string): Iterable<Finding> {
  for (const key of REQUIRED_FIELDS.get(source) ?? []) {
    yield* required(
      volume.at(source, key) as Field<string | undefined>,
      `the \`${source}\` of volume \`${volume.value.name}\``,
    );
  }
  yield* modeFaults(volume.at(source, 'defaultMode') as Field<number | undefined>);
  if (source === 'hostPath') {
    yield* wellFormed(volume.get(source).get('path'), 'path', backstepFault);
    yield* oneOf(volume.get(source).get('type'), HOST_PATH_TYPES);
  }
  if (source === 'nfs') yield* wellFormed(volume.get(source).get('path'), 'path', absolutePathFault);
  if (source === 'csi') yield* wellFormed(volume.get(source).get('driver'), 'driver name', driverNameFault);
  if (source === 'image') yield* oneOf(volume.get(source).get('pullPolicy'), ['Always', 'IfNotPresent', 'Never']);
  if (source === 'configMap' || source === 'secret') yield* volume.get(source).get('items').items().flatMap(keyFaults);
  if (source === 'downwardAPI') yield* volume.get(source).get('items').items().flatMap(downwardFaults);
  if (source === 'projected') {
    const projections = volume.get(source).get('sources').items();
    yield* projections.flatMap(projectionFaults);
    yield* unique(projections.flatMap(projectedPaths), 'projected path');
  }

  const size = volume.get('emptyDir').get('sizeLimit');
  if ((parseQuantity(size.value ?? 0) ?? 0n) < 0n) yield* fault(size, '`sizeLimit` is negative', 'make it positive');
  if (volume.value.ephemeral) yield* claimFaults(volume.get('ephemeral').get('volumeClaimTemplate').get('spec'));
}

function modeFaults(mode: Field<number | undefined>): Finding[] {
  if (mode.value === undefined || (mode.value >= 0 && mode.value <= LARGEST_MODE)) return [];
  const digits = String(mode.value);
  const help = /^[0-7]{3}$/.test(digits)
    ? `for the octal mode 0${digits}, write ${parseInt(digits, 8)}`
    : 'use 0 to 511';
  return fault(mode, `${keyOf(mode)} is ${digits} in decimal, and the most is ${LARGEST_MODE} (octal 0777)`, help);
}

function keyFaults(item: Field<KeyToPath>): Finding[] {
  return [
    ...required(item.get('key'), 'an item'),
    ...named(item.get('path'), 'path', filePathFault),
    ...modeFaults(item.get('mode')),
  ];
}

function downwardFaults(item: Field<DownwardAPIVolumeSourceItems>): Finding[] {
  const resource = item.get('resourceFieldRef');
  return [
    ...named(item.get('path'), 'path', filePathFault),
    ...exactlyOne(item, ['fieldRef', 'resourceFieldRef'], 'a `downwardAPI` item'),
    ...fieldRefFaults(item.get('fieldRef'), FIELDS_FOR_VOLUMES),
    ...resourceRefFaults(resource),
    ...(resource.value ? required(resource.get('containerName'), "a volume's `resourceFieldRef`") : []),
    ...modeFaults(item.get('mode')),
  ];
}

function* projectedFiles(source: Field<VolumeProjection>): Iterable<Finding> {
  for (const key of ['configMap', 'secret'] as const) {
    if (source.value[key]) yield* required(source.get(key).get('name'), `a projected \`${key}\``);
    yield* source.get(key).get('items').items().flatMap(keyFaults);
  }
}

function projectedPaths(source: Field<VolumeProjection>): Field<string>[] {
  const files: Field<{ path: string }>[] = [
    ...source.get('secret').get('items').items(),
    ...source.get('configMap').get('items').items(),
    ...source.get('downwardAPI').get('items').items(),
  ];
  return files.map((file) => file.get('path'));
}

function projectionFaults(source: Field<VolumeProjection>): Finding[] {
  const [kinds, token] = [Object.keys(source.value), source.get('serviceAccountToken')];
  return [
    ...(kinds.length > 1 ? exactlyOne(source, kinds, 'a projected source') : []),
    ...projectedFiles(source),
    ...source.get('downwardAPI').get('items').items().flatMap(downwardFaults),
    ...(token.value ? named(token.get('path'), 'path', filePathFault) : []),
    ...inRange(token.get('expirationSeconds'), 600, 2 ** 32),
  ];
}

function claimFaults(spec: Field<PersistentVolumeClaimSpec | undefined>): Finding[] {
  if (spec.value === undefined)
    return fault(spec, 'an `ephemeral` volume has no claim template', 'set `volumeClaimTemplate`');
  const storage = spec.at('resources', 'requests', 'storage');
  const hasSize = (parseQuantity(spec.value.resources?.requests?.storage ?? 0) ?? 1n) > 0n;
  return [
    ...required(spec.get('accessModes'), 'the claim'),
    ...spec
      .get('accessModes')
      .items()
      .flatMap((mode) => oneOf(mode, ACCESS_MODES)),
    ...oneOf(spec.get('volumeMode'), ['Filesystem', 'Block']),
    ...(hasSize ? [] : fault(storage, 'the claim requests no storage', 'set `resources.requests.storage`')),
  ];
}
