import type { EnvFromSource, EnvVar, FileKeySelector } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dnsSubdomainFault, type NameCheck } from '../../model/names';
import { backstepFault, exactlyOne, fault, named, wellFormed } from './checks';
import { fieldRefFaults, FIELDS_FOR_ENV, resourceRefFaults } from './downward-api';
import { definePodRule, type Pod, workerExample } from './pod-rule';

const SOURCES = ['fieldRef', 'resourceFieldRef', 'configMapKeyRef', 'secretKeyRef', 'fileKeyRef'];
const KEY_REFERENCES = [
  { kind: 'ConfigMap', key: 'configMapKeyRef' },
  { kind: 'Secret', key: 'secretKeyRef' },
] as const;

export const invalidEnv = definePodRule({
  id: 'invalid-env',
  summary: 'An environment variable has a bad name, or not exactly one valid source.',
  explanation: `The API server refuses the pod. A variable's name is printable ASCII without \`=\`. It has a \`value\`
or a \`valueFrom\` with exactly one source, and each entry of \`envFrom\` names one ConfigMap or one Secret. Whether that
ConfigMap or Secret exists is not checked.`,
  example: workerExample(
    { container: { env: [{ name: 'POD_IP', valueFrom: { fieldRef: { fieldPath: 'status.podIp' } } }] } },
    { container: { env: [{ name: 'POD_IP', valueFrom: { fieldRef: { fieldPath: 'status.podIP' } } }] } },
  ),
  *faults(pod) {
    for (const { field } of pod.containers) {
      for (const variable of field.get('env').items()) {
        if (variableNameFault(variable.value.name)) yield* nameFaults(variable.get('name'));
        if (variable.value.valueFrom) yield* sourceFaults(variable, pod);
      }
      for (const source of field.get('envFrom').items()) yield* envFromFaults(source);
    }
  },
});

const variableNameFault: NameCheck = (name) =>
  /^[ -<>-~]+$/.test(name) ? undefined : 'must be printable ASCII characters other than `=`';

const dataKeyFault: NameCheck = (key) => {
  if (!/^[-.\w]{1,253}$/.test(key)) return 'must be at most 253 letters, digits, `-`, `_` and `.`';
  return key === '.' || key.startsWith('..') ? 'must not be `.` or start with `..`' : undefined;
};

/** `envFrom` checks a name as if it were a prefix, which may end in `-`. */
const sourceNameFault: NameCheck = (name) => dnsSubdomainFault(name.replace(/.-$/, 'a'));

function nameFaults(name: Field<string>): Finding[] {
  // What follows the `=` is a value, which may be a secret.
  const [before, after] = name.value.split('=');
  if (after === undefined) return named(name, 'variable name', variableNameFault);
  return fault(name, `the variable name that starts \`${before}=\` must not contain \`=\``, 'move the rest to `value`');
}

function sourceFaults(variable: Field<EnvVar>, pod: Pod): Finding[] {
  const from = variable.get('valueFrom');
  const { fieldRef, resourceFieldRef } = from.value ?? {};
  const name = variable.value.name.replace(/=.*/s, '');
  const faults = variable.value.value
    ? fault(from, `the variable \`${name}\` has both \`value\` and \`valueFrom\``, 'remove one of the two')
    : exactlyOne(from, SOURCES, `the \`valueFrom\` of \`${name}\``);
  if (fieldRef) faults.push(...fieldRefFaults(from.get('fieldRef'), FIELDS_FOR_ENV));
  if (resourceFieldRef) faults.push(...resourceRefFaults(from.get('resourceFieldRef')));
  for (const { kind, key } of KEY_REFERENCES) {
    const ref = from.get(key).present();
    if (!ref) continue;
    faults.push(...named(ref.get('name'), `${kind} name`, dnsSubdomainFault));
    faults.push(...named(ref.get('key'), `${kind} key`, dataKeyFault));
  }
  const file = from.get('fileKeyRef').present();
  return file ? [...faults, ...fileFaults(file, pod)] : faults;
}

function fileFaults(ref: Field<FileKeySelector>, { spec }: Pod): Finding[] {
  const { volumeName } = ref.value;
  const volume = spec.value.volumes?.find(({ name }) => name === volumeName);
  // A volume with no source is an emptyDir.
  const isEmptyDir = volume !== undefined && (volume.emptyDir !== undefined || Object.keys(volume).length === 1);
  const message = `the pod has no \`emptyDir\` volume named \`${volumeName}\``;
  return [
    ...named(ref.get('key'), 'variable name', variableNameFault),
    ...named(ref.get('path'), 'path', backstepFault),
    ...(isEmptyDir ? [] : fault(ref.get('volumeName'), message, 'add one: a `fileKeyRef` reads no other kind')),
  ];
}

function* envFromFaults(source: Field<EnvFromSource>): Iterable<Finding> {
  yield* wellFormed(source.get('prefix'), 'prefix', variableNameFault);
  yield* exactlyOne(source, ['configMapRef', 'secretRef'], 'an entry of `envFrom`');
  if (source.value.configMapRef)
    yield* named(source.get('configMapRef').get('name'), 'ConfigMap name', sourceNameFault);
  if (source.value.secretRef) yield* named(source.get('secretRef').get('name'), 'Secret name', sourceNameFault);
}
