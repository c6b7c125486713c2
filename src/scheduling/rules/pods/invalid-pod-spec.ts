import type { PodSpec } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dns1123LabelFault, dnsSubdomainFault, labelKeyFault, type NameCheck } from '../../model/names';
import {
  chosen,
  exactlyOne,
  fault,
  inRange,
  LARGEST_INT32,
  named,
  oneOf,
  required,
  unique,
  wellFormed,
} from './checks';
import { definePodRule, workerExample } from './pod-rule';

const LONGEST_HOSTNAME = 64;

const NAMES = [
  ['serviceAccountName', 'ServiceAccount name', dnsSubdomainFault],
  ['nodeName', 'node name', dnsSubdomainFault],
  ['priorityClassName', 'PriorityClass name', dnsSubdomainFault],
  ['hostname', 'hostname', dns1123LabelFault],
  ['subdomain', 'subdomain', dns1123LabelFault],
] as const;

const MOST_IN_DNS_CONFIG = [
  ['nameservers', 3],
  ['searches', 32],
] as const;

export const invalidPodSpec = definePodRule({
  id: 'invalid-pod-spec',
  summary: 'A pod-wide setting, such as a policy, a name or the DNS configuration, is not valid.',
  explanation: `The API server refuses the pod, with \`Unsupported value\` or \`Invalid value\`. A CRD's schema takes any
string in these fields, so the object that holds the template applies cleanly. Values are case-sensitive.`,
  example: workerExample(
    { pod: { dnsPolicy: 'ClusterFirstWithHostNetwork' } },
    { pod: { dnsPolicy: 'ClusterFirstWithHostNet' } },
  ),
  *faults({ spec }) {
    yield* oneOf(spec.get('restartPolicy'), ['Always', 'OnFailure', 'Never']);
    yield* oneOf(spec.get('preemptionPolicy'), ['PreemptLowerPriority', 'Never']);
    if (spec.value.os) yield* chosen(spec.get('os').get('name'), ['linux', 'windows']);
    yield* inRange(spec.get('activeDeadlineSeconds'), 1, LARGEST_INT32);
    yield* nameFaults(spec);
    const { dnsPolicy, dnsConfig, hostAliases, schedulingGates, readinessGates } = spec.value;
    if (dnsPolicy || dnsConfig || hostAliases) yield* dnsFaults(spec);
    if (schedulingGates || readinessGates) yield* gateFaults(spec);
    if (spec.value.resourceClaims) yield* claimFaults(spec);
    // A Pod that was exported from a cluster may have been given some since.
    if (spec.value.ephemeralContainers?.length && spec.manifest.type !== 'Pod') {
      yield* fault(spec.get('ephemeralContainers'), 'a new pod may not have ephemeral containers', 'remove them');
    }
  },
});

const fullHostnameFault: NameCheck = (name) =>
  name.length > LONGEST_HOSTNAME
    ? `has ${name.length} characters, and the most is ${LONGEST_HOSTNAME}`
    : dnsSubdomainFault(name);

function* nameFaults(spec: Field<PodSpec>): Iterable<Finding> {
  const { serviceAccountName, runtimeClassName, hostnameOverride, hostNetwork, setHostnameAsFQDN } = spec.value;
  for (const [key, what, check] of NAMES) if (spec.value[key]) yield* wellFormed(spec.get(key), what, check);
  if (!serviceAccountName) yield* wellFormed(spec.get('serviceAccount'), 'ServiceAccount name', dnsSubdomainFault);
  if (runtimeClassName !== undefined)
    yield* named(spec.get('runtimeClassName'), 'RuntimeClass name', dnsSubdomainFault);
  if (hostnameOverride === undefined) return;
  yield* named(spec.get('hostnameOverride'), 'hostname', fullHostnameFault);
  if (hostNetwork || setHostnameAsFQDN) {
    const message = `\`hostnameOverride\` cannot be set with \`${hostNetwork ? 'hostNetwork' : 'setHostnameAsFQDN'}\``;
    yield* fault(spec.get('hostnameOverride'), message, 'remove one of the two');
  }
}

const addressFault: NameCheck = (address) => {
  const parts = address.split('.');
  if (parts.length === 4 && parts.every((part) => /^\d+$/.test(part) && Number(part) < 256))
    return parts.some((part) => /^0./.test(part)) ? 'must not have leading zeros' : undefined;
  const url = `http://[${address}]`;
  if (!/^[\da-f:.]+$/i.test(address) || !URL.canParse(url)) return 'must be an IP address';
  return /^\[::ffff:\w+:\w+\]$/.test(new URL(url).host) ? 'must be written as plain IPv4' : undefined;
};

const searchDomainFault: NameCheck = (domain) =>
  domain === '.' ? undefined : dnsSubdomainFault(domain.replace(/\.$/, '').replaceAll('_', 'a'));

function* dnsFaults(spec: Field<PodSpec>): Iterable<Finding> {
  const config = spec.get('dnsConfig');
  yield* oneOf(spec.get('dnsPolicy'), ['ClusterFirst', 'ClusterFirstWithHostNet', 'Default', 'None']);
  if (spec.value.dnsPolicy === 'None') yield* required(config.get('nameservers'), 'a pod with `dnsPolicy: None`');
  for (const alias of spec.get('hostAliases').items()) {
    yield* named(alias.get('ip'), 'address', addressFault);
    for (const name of alias.get('hostnames').items()) yield* named(name, 'hostname', dnsSubdomainFault);
  }
  if (config.value === undefined) return;
  for (const [key, most] of MOST_IN_DNS_CONFIG) {
    const { length } = config.value[key] ?? [];
    if (length > most) yield* fault(config.get(key), `the pod has ${length} \`${key}\``, `keep at most ${most}`);
  }
  for (const server of config.get('nameservers').items()) yield* named(server, 'nameserver', addressFault);
  for (const domain of config.get('searches').items()) yield* named(domain, 'search domain', searchDomainFault);
  for (const option of config.get('options').items()) yield* required(option.get('name'), 'a DNS option');
}

function* gateFaults(spec: Field<PodSpec>): Iterable<Finding> {
  const gates = spec
    .get('schedulingGates')
    .items()
    .map((gate) => gate.get('name'));
  yield* unique(gates, 'scheduling gate');
  for (const gate of gates) yield* named(gate, 'scheduling gate', labelKeyFault);
  for (const gate of spec.get('readinessGates').items())
    yield* named(gate.get('conditionType'), 'condition type', labelKeyFault);
  if (gates.length > 0 && spec.value.nodeName) {
    yield* fault(
      spec.get('nodeName'),
      'a pod with scheduling gates may not name its node',
      'use a `nodeSelector` instead',
    );
  }
}

function* claimFaults(spec: Field<PodSpec>): Iterable<Finding> {
  const claims = spec.get('resourceClaims').items();
  const sources = ['resourceClaimName', 'resourceClaimTemplateName'] as const;
  yield* unique(
    claims.map((claim) => claim.get('name')),
    'claim name',
  );
  for (const claim of claims) {
    yield* named(claim.get('name'), 'claim name', dns1123LabelFault);
    yield* exactlyOne(claim, sources, `the source of claim \`${claim.value.name}\``);
    for (const key of sources)
      if (claim.value[key] !== undefined) yield* named(claim.get(key), 'name', dnsSubdomainFault);
  }
}
