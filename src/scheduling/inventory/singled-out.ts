import type { PodSpec } from '../../imports/types';
import { requiredTerms } from '../kubernetes/node-affinity';
import { asRequirements, HOSTNAME_LABEL, type Requirement } from '../model/labels';
import { collect } from '../model/memoize';
import type { Host } from '../model/node-group';
import { workloadsOf } from '../readers';
import type { Scope } from '../scope';

/** Tells whether any selector in view can tell a node from its twins, by its name or its hostname. */
export function singledOutHosts(scope: Scope): (host: Host) => boolean {
  const pods = [
    ...workloadsOf(scope).flatMap(({ podSets }) => podSets.map(({ template }) => template.value.spec)),
    ...scope.all('DaemonSet').map(({ body }) => body.spec.template.spec),
  ];
  const selectors = [
    ...scope.all('ResourceFlavor').map(({ body }) => body.spec?.nodeLabels),
    ...scope.all('RuntimeClass').map(({ body }) => body.scheduling?.nodeSelector),
  ];
  const namesHost = ({ key }: Requirement): boolean => key === HOSTNAME_LABEL || key === 'metadata.name';
  const requirements = [
    ...collect(pods, (pod) => (pod ? requirementsOf(pod).filter(namesHost) : [])),
    ...selectors.flatMap(asRequirements).filter(namesHost),
  ];

  if (requirements.some(({ operator }) => operator === 'Gt' || operator === 'Lt')) return () => true;
  const named = new Set<string | undefined>(requirements.flatMap(({ values = [] }) => values));
  return ({ name, hostname }) => named.has(name) || named.has(hostname);
}

function requirementsOf(pod: PodSpec): Requirement[] {
  return [
    ...asRequirements(pod.nodeSelector),
    ...asRequirements(pod.nodeName ? { 'metadata.name': pod.nodeName } : undefined),
    ...(requiredTerms(pod) ?? []).flatMap((term) => [...(term.matchExpressions ?? []), ...(term.matchFields ?? [])]),
  ];
}
