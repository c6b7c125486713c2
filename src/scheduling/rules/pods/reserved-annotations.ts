// The annotations of a pod whose values the API server reads.
import type { SeccompProfile } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { holdsUnresolved, isUnresolved } from '../../model/unresolved';
import { fault, relativePathFault } from './checks';
import type { Pod } from './pod-rule';

const DELETION_COST = 'controller.kubernetes.io/pod-deletion-cost';
const POD_SECCOMP = 'seccomp.security.alpha.kubernetes.io/pod';
const CONTAINER_SECCOMP = 'container.seccomp.security.alpha.kubernetes.io/';
const APP_ARMOR = 'container.apparmor.security.beta.kubernetes.io/';
const LOCAL = 'localhost/';
const BUILT_IN_PROFILES = new Map([
  ['RuntimeDefault', 'runtime/default'],
  ['Unconfined', 'unconfined'],
]);

export function reservedFaults(key: string, at: Field<string>, { spec, containers }: Pod): Finding[] {
  if (isUnresolved(at.value)) return [];
  if (key === DELETION_COST) return costFaults(at);
  if (key === POD_SECCOMP) return seccompFaults(at, spec.value.securityContext?.seccompProfile);
  if (!key.startsWith(CONTAINER_SECCOMP) && !key.startsWith(APP_ARMOR)) return [];

  const name = key.slice(key.indexOf('/') + 1);
  const container = containers.find(({ field }) => field.value.name === name)?.field.value;
  if (key.startsWith(CONTAINER_SECCOMP)) return seccompFaults(at, container?.securityContext?.seccompProfile);
  if (container === undefined && !containers.some(({ field }) => isUnresolved(field.value.name)))
    return fault(at, `the pod has no container named \`${name}\``, 'end the key in the name of a container');
  const own = container?.securityContext?.appArmorProfile;
  // An empty annotation names no profile, so it does not override the pod's.
  return at.value === '' ? mismatch(at, own ?? spec.value.securityContext?.appArmorProfile) : profileFaults(at, own);
}

function costFaults(at: Field<string>): Finding[] {
  const isInt32 = /^(0|[1-9]\d*|-\d+)$/.test(at.value) && (Number(at.value) | 0) === Number(at.value);
  return isInt32 ? [] : fault(at, 'the deletion cost is not a 32-bit integer', 'write plain digits, in quotes');
}

function seccompFaults(at: Field<string>, stated: SeccompProfile | undefined): Finding[] {
  const pathFault = at.value.startsWith(LOCAL) && relativePathFault(at.value.slice(LOCAL.length));
  if (pathFault) return fault(at, `the path of the profile ${pathFault}`, 'correct the path');
  return profileFaults(at.value === 'docker/default' ? at.holding('runtime/default') : at, stated);
}

function profileFaults(at: Field<string>, stated: SeccompProfile | undefined): Finding[] {
  return at.value.startsWith(LOCAL) || [...BUILT_IN_PROFILES.values()].includes(at.value)
    ? mismatch(at, stated)
    : fault(at, `\`${at.value}\` is not a profile`, 'use `runtime/default`, `unconfined` or `localhost/NAME`');
}

function mismatch(at: Field<string>, stated: SeccompProfile | undefined): Finding[] {
  if (stated === undefined || holdsUnresolved(stated)) return [];
  const meant =
    stated.type === 'Localhost' ? LOCAL + (stated.localhostProfile ?? '') : BUILT_IN_PROFILES.get(stated.type);
  return meant === undefined || meant === at.value
    ? []
    : fault(at, 'the annotation and the `securityContext` name different profiles', 'remove the annotation');
}
