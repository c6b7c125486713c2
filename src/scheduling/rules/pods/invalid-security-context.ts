import type { PodSecurityContext, PodSpec, SeccompProfile, SecurityContext } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import type { NameCheck } from '../../model/names';
import {
  fault,
  inRange,
  LARGEST_INT32,
  named,
  oneOf,
  relativePathFault,
  required,
  type Text,
  unique,
  wellFormed,
} from './checks';
import { definePodRule, workerExample } from './pod-rule';

export const invalidSecurityContext = definePodRule({
  id: 'invalid-security-context',
  summary: 'Security settings are out of range or contradict each other.',
  explanation: `The API server refuses the pod. A privileged container cannot forbid privilege escalation, a
\`Localhost\` profile needs its file and no other type may have one, and a pod with its own user namespace cannot share
the host's other namespaces.`,
  example: workerExample(
    { container: { securityContext: { privileged: true, allowPrivilegeEscalation: false } } },
    { container: { securityContext: { allowPrivilegeEscalation: false } } },
  ),
  *faults({ spec, containers }) {
    yield* namespaceFaults(spec);
    const own = spec.get('securityContext').present();
    if (own) yield* podFaults(own, spec.value);
    for (const { field } of containers) {
      const context = field.get('securityContext').present();
      if (context) yield* containerFaults(context, spec.value);
      if (spec.value.hostUsers === false && field.value.volumeDevices?.length) {
        const message = 'a pod with `hostUsers: false` cannot have block devices';
        yield* fault(field.get('volumeDevices'), message, 'remove one of the two');
      }
    }
  },
});

function* namespaceFaults(spec: Field<PodSpec>): Iterable<Finding> {
  const { shareProcessNamespace, hostPID, hostUsers } = spec.value;
  if (shareProcessNamespace && hostPID) {
    yield* fault(
      spec.get('shareProcessNamespace'),
      '`shareProcessNamespace` and `hostPID` are both on',
      'remove one of the two',
    );
  }
  if (hostUsers !== false) return;
  for (const key of (['hostNetwork', 'hostPID', 'hostIPC'] as const).filter((each) => spec.value[each])) {
    yield* fault(spec.get(key), `\`${key}\` cannot be on with \`hostUsers: false\``, 'remove one of the two');
  }
}

const sysctlNameFault: NameCheck = (name) =>
  name.length <= 253 && name.split(/[./]/).every((part) => /^[a-z0-9]([-_a-z0-9]*[a-z0-9])?$/.test(part))
    ? undefined
    : 'must be lower-case words joined by `.` or `/`';

const IPC_SYSCTL = /^(kernel[./](sem|shm(all|max|mni|_rmid_forced)?|msg(max|mnb|mni)?)$|fs(\.mqueue\.|\/mqueue\/))/;

/** A sysctl of a namespace that the pod shares with its node would change the node. */
function hostSysctlFaults(name: Field<string>, pod: PodSpec): Finding[] {
  const shared = /^net[./]/.test(name.value) ? 'hostNetwork' : IPC_SYSCTL.test(name.value) ? 'hostIPC' : undefined;
  return shared && pod[shared]
    ? fault(name, `the sysctl \`${name.value}\` cannot be set with \`${shared}\``, 'set it on the nodes instead')
    : [];
}

const paddingFault: NameCheck = (name) => (name === name.trim() ? undefined : 'starts or ends with white space');

function podFaults(context: Field<PodSecurityContext>, pod: PodSpec): Finding[] {
  const sysctls = context
    .get('sysctls')
    .items()
    .map((sysctl) => sysctl.get('name'));
  return [
    ...sharedFaults(context),
    ...[context.get('fsGroup'), ...context.get('supplementalGroups').items()].flatMap((id) =>
      inRange(id, 0, LARGEST_INT32),
    ),
    ...oneOf(context.get('fsGroupChangePolicy'), ['OnRootMismatch', 'Always']),
    ...oneOf(context.get('supplementalGroupsPolicy'), ['Merge', 'Strict']),
    ...oneOf(context.get('seLinuxChangePolicy'), ['Recursive', 'MountOption']),
    ...sysctls.flatMap((name) => [...named(name, 'sysctl name', sysctlNameFault), ...hostSysctlFaults(name, pod)]),
    ...unique(sysctls, 'sysctl'),
  ];
}

function* containerFaults(context: Field<SecurityContext>, { hostUsers }: PodSpec): Iterable<Finding> {
  const { allowPrivilegeEscalation, privileged, capabilities, procMount } = context.value;
  yield* sharedFaults(context);
  yield* oneOf(context.get('procMount'), ['Default', 'Unmasked']);
  if (procMount === 'Unmasked' && hostUsers !== false) {
    yield* fault(context.get('procMount'), '`Unmasked` needs a user namespace', 'set `hostUsers: false` on the pod');
  }
  if (allowPrivilegeEscalation === false && (privileged || capabilities?.add?.includes('CAP_SYS_ADMIN'))) {
    const message = `a container with \`${privileged ? 'privileged' : 'CAP_SYS_ADMIN'}\` cannot forbid privilege escalation`;
    yield* fault(context.get('allowPrivilegeEscalation'), message, 'remove one of the two');
  }
}

function sharedFaults(
  context: Field<Pick<SecurityContext, keyof SecurityContext & keyof PodSecurityContext>>,
): Finding[] {
  return [
    ...inRange(context.get('runAsUser'), 0, LARGEST_INT32),
    ...inRange(context.get('runAsGroup'), 0, LARGEST_INT32),
    ...profileFaults(context.get('seccompProfile'), (file) => wellFormed(file, 'profile path', relativePathFault)),
    ...profileFaults(context.get('appArmorProfile'), (file) => named(file, 'profile name', paddingFault)),
  ];
}

function profileFaults(profile: Field<SeccompProfile | undefined>, fileFaults: (file: Text) => Finding[]): Finding[] {
  if (profile.value === undefined) return [];
  const [type, file] = [profile.get('type'), profile.get('localhostProfile')];
  const typeFaults = [...required(type, 'the profile'), ...oneOf(type, ['RuntimeDefault', 'Localhost', 'Unconfined'])];
  if (typeFaults.length > 0) return typeFaults;
  if (type.value === 'Localhost')
    return file.value === undefined ? required(file, 'a `Localhost` profile') : fileFaults(file);
  return file.value === undefined
    ? []
    : fault(file, 'only a `Localhost` profile may have `localhostProfile`', 'remove it');
}
