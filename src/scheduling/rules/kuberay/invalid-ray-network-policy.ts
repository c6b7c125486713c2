import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dns1123LabelFault } from '../../model/names';
import { didYouMean } from '../../model/spelling';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachClusterSpec, nonEmpty } from './checks';

export const invalidRayNetworkPolicy = defineRule({
  id: 'invalid-ray-network-policy',
  severity: 'error',
  stage: 'object',
  summary: 'The `networkPolicy` of a cluster has rules that cannot apply.',
  explanation: `The operator refuses rules for a direction that the \`mode\` leaves open, and an entry of
\`workerGroups\` that names no group. Each group's name becomes part of the name of a NetworkPolicy, so it must then
be a DNS label.`,
  example: () => ({
    bad: [rayCluster({ cluster: { networkPolicy: { workerGroups: [{ groupName: 'wrokers' }] } } })],
    good: [rayCluster({ cluster: { networkPolicy: { workerGroups: [{ groupName: 'workers' }] } } })],
    options: { featureGates: { RayClusterNetworkPolicy: true } },
  }),
  check: eachClusterSpec(function* ({ spec, workers }, target) {
    const policy = spec.get('networkPolicy').present();
    if (!policy || !target.gateIsOn('RayClusterNetworkPolicy')) return;
    const entries = policy.get('workerGroups').items();
    yield* [policy.get('head'), policy.get('worker'), ...entries].flatMap((rules) =>
      openDirectionFaults(rules, policy.value.mode),
    );

    const names = workers.map(({ name }) => name);
    for (const at of entries.map((entry) => entry.get('groupName')).filter(({ value }) => !names.includes(value))) {
      yield {
        at,
        message: `no worker group is named \`${at.value}\``,
        help: didYouMean(at.value, names) ?? 'name a group of `workerGroupSpecs`, or remove the entry',
      };
    }
    for (const group of workers) {
      const problem = dns1123LabelFault(group.name);
      if (problem)
        yield* fault(
          group.spec.get('groupName'),
          `with \`networkPolicy\`, the group name \`${group.name}\` ${problem}`,
          'rename the group',
        );
    }
  }),
});

function openDirectionFaults(rules: Field, mode = 'DenyAll'): Finding[] {
  if (mode === 'DenyAll') return [];
  const key = mode === 'DenyAllEgress' ? 'ingressRules' : 'egressRules';
  return fault(
    nonEmpty(rules.at(key)),
    `\`${key}\` cannot be set in mode \`${mode}\`, which leaves that direction open`,
    'remove them, or set `mode: DenyAll`',
  );
}
