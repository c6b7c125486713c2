// The controls of Kubernetes' Pod Security Standards.
import type { PodSecurityContext, SecurityContext } from '../../../imports/types';
import type { Field } from '../../model/field';
import { isUnresolved } from '../../model/unresolved';
import { listed } from '../../model/wording';
import type { Pod, PodContainer } from './pod-rule';

/** One thing that a standard refuses. */
export interface Breach {
  readonly at: Field;
  readonly text: string;
}

/** A security context, and whose it is. */
interface Settings {
  readonly owner: string;
  readonly context: Field<Pick<SecurityContext, keyof SecurityContext & keyof PodSecurityContext> | undefined>;
}

const BASELINE_CAPABILITIES = [
  ...['AUDIT_WRITE', 'CHOWN', 'DAC_OVERRIDE', 'FOWNER', 'FSETID', 'KILL', 'MKNOD', 'NET_BIND_SERVICE'],
  ...['SETFCAP', 'SETGID', 'SETPCAP', 'SETUID', 'SYS_CHROOT'],
];
const BASELINE_SYSCTLS = [
  'kernel.shm_rmid_forced',
  ...[
    ...['ip_local_port_range', 'ip_local_reserved_ports', 'ip_unprivileged_port_start', 'ping_group_range'],
    ...['tcp_fin_timeout', 'tcp_keepalive_intvl', 'tcp_keepalive_probes', 'tcp_keepalive_time'],
    ...['tcp_rmem', 'tcp_syncookies', 'tcp_wmem'],
  ].map((name) => `net.ipv4.${name}`),
];
const BASELINE_SELINUX_TYPES = ['', 'container_t', 'container_init_t', 'container_kvm_t', 'container_engine_t'];
/** With `hostPath`, which `baseline` has already refused. */
const RESTRICTED_VOLUME_KEYS = [
  ...['name', 'configMap', 'csi', 'downwardAPI', 'emptyDir', 'ephemeral', 'image', 'persistentVolumeClaim'],
  ...['projected', 'secret', 'hostPath'],
];

/** An init container that KubeRay adds copies the Ray container's settings, and so could only repeat its breaches. */
function judged({ containers }: Pod): PodContainer[] {
  return containers.filter(({ isInit, addedBy }) => !(isInit && addedBy));
}

function ownerOf({ field }: PodContainer): string {
  return `container \`${field.value.name}\``;
}

function settingsOf(pod: Pod): Settings[] {
  return [
    { owner: 'the pod', context: pod.spec.get('securityContext') },
    ...judged(pod).map((container) => ({ owner: ownerOf(container), context: container.field.get('securityContext') })),
  ];
}

function addedCapabilities({ field }: PodContainer): Field<string>[] {
  const added = field.get('securityContext').get('capabilities').get('add').items();
  return added.filter(({ value }) => !isUnresolved(value));
}

export function* baselineBreaches(pod: Pod): Iterable<Breach> {
  const { spec } = pod;
  for (const key of ['hostNetwork', 'hostPID', 'hostIPC'] as const)
    if (spec.value[key]) yield { at: spec.get(key), text: `the pod has \`${key}\`` };
  for (const at of spec.get('volumes').items())
    if (at.value.hostPath) yield { at, text: `volume \`${at.value.name}\` is a \`hostPath\`` };
  for (const at of spec.get('securityContext').get('sysctls').items())
    if (!BASELINE_SYSCTLS.includes(at.value.name)) yield { at, text: `the pod sets the sysctl \`${at.value.name}\`` };

  for (const container of judged(pod)) {
    const [owner, privileged] = [ownerOf(container), container.field.get('securityContext').get('privileged')];
    if (privileged.value) yield { at: privileged, text: `${owner} is privileged` };
    for (const at of container.field.get('ports').items())
      if (at.value.hostPort) yield { at, text: `${owner} takes host port ${at.value.hostPort}` };
    for (const at of addedCapabilities(container))
      if (!BASELINE_CAPABILITIES.includes(at.value)) yield { at, text: `${owner} adds the capability \`${at.value}\`` };
  }
  for (const { owner, context } of settingsOf(pod)) {
    for (const key of ['seccompProfile', 'appArmorProfile'] as const) {
      const at = context.get(key);
      if (at.value?.type === 'Unconfined') yield { at, text: `${owner} has an unconfined \`${key}\`` };
    }
    const { type = '', user, role } = context.value?.seLinuxOptions ?? {};
    if (user || role || !BASELINE_SELINUX_TYPES.includes(type))
      yield { at: context.get('seLinuxOptions'), text: `${owner} sets its own SELinux user, role or type` };
  }
}

/** What `restricted` refuses beyond `baseline`. */
export function* restrictedBreaches(pod: Pod): Iterable<Breach> {
  const { securityContext: shared, hostUsers, os } = pod.spec.value;
  for (const at of pod.spec.get('volumes').items()) {
    const source = Object.keys(at.value).find((key) => !RESTRICTED_VOLUME_KEYS.includes(key));
    if (source) yield { at, text: `volume \`${at.value.name}\` has the source \`${source}\`` };
  }
  // Root in a user namespace is not the node's root.
  const mayBeRoot = hostUsers === false;
  for (const { owner, context } of mayBeRoot ? [] : settingsOf(pod)) {
    if (context.value?.runAsUser === 0 || context.value?.runAsNonRoot === false)
      yield { at: context, text: `${owner} may run as root` };
  }

  for (const container of judged(pod)) {
    const [owner, at] = [ownerOf(container), container.field.get('securityContext')];
    const { allowPrivilegeEscalation, capabilities, procMount, runAsNonRoot, seccompProfile } = at.value ?? {};
    const isLinux = os?.name !== 'windows';
    const lacks = Object.entries({
      'runAsNonRoot: true': !mayBeRoot && (runAsNonRoot ?? shared?.runAsNonRoot) === undefined,
      'allowPrivilegeEscalation: false': isLinux && allowPrivilegeEscalation !== false,
      'capabilities.drop: [ALL]': isLinux && !capabilities?.drop?.some((name) => name === 'ALL' || isUnresolved(name)),
      'seccompProfile.type: RuntimeDefault': isLinux && !(seccompProfile ?? shared?.seccompProfile),
    }).flatMap(([setting, isLacking]) => (isLacking ? setting : []));
    if (lacks.length > 0) yield { at, text: `${owner} runs without ${listed(lacks)}` };
    if (procMount === 'Unmasked') yield { at: at.get('procMount'), text: `${owner} has an unmasked \`/proc\`` };
    for (const added of addedCapabilities(container)) {
      if (isLinux && added.value !== 'NET_BIND_SERVICE' && BASELINE_CAPABILITIES.includes(added.value))
        yield { at: added, text: `${owner} adds the capability \`${added.value}\`` };
    }
  }
}
