import type { Container } from '../../../imports/types';
import { quotaCovers, quotasOf } from '../../kubernetes/resource-quota';
import { containerLimits, containerRequests } from '../../kubernetes/requests';
import { holdsUnresolved } from '../../model/unresolved';
import { listed } from '../../model/wording';
import { object } from '../examples';
import { defineAdmissionRule, workerExample } from './pod-rule';

const MUST_BE_STATED = /^(?:(requests|limits)\.)?(cpu|memory)$/;

export const unstatedQuotaResource = defineAdmissionRule({
  id: 'unstated-quota-resource',
  summary: 'A ResourceQuota tracks CPU or memory, and a container does not state it.',
  explanation: `The API server refuses the pod with \`failed quota: must specify limits.cpu for: ray\`. When a quota
tracks a CPU or memory request or limit, every container and init container needs that value, from its own \`resources\`
or from a LimitRange default. A limit stands in for a missing request. Pods with pod-level resources are exempt.`,
  example: workerExample({ limits: { cpu: undefined } }, {}, [
    object('v1', 'ResourceQuota', 'team', { spec: { hard: { 'limits.cpu': '100' } } }),
  ]),
  *faults({ admitted: pod, containers, namespace }, scope) {
    const quotas = quotasOf(scope, namespace).filter((quota) => quotaCovers(quota, pod, scope));
    if (quotas.length === 0 || containerRequests(pod).size > 0) return;
    if (scope.refused('LimitRange').some((range) => range.namespace === namespace)) return;
    for (const { field, admitted } of containers) {
      const lacking = quotas.map(({ manifest, hard }) => ({
        manifest,
        keys: [...hard.keys()].filter((key) => lacks(admitted, key)),
      }));
      const demanding = lacking.filter(({ keys }) => keys.length > 0);
      if (demanding.length === 0 || holdsUnresolved(admitted.resources)) continue;
      const missing = listed(new Set(demanding.flatMap(({ keys }) => keys)));
      yield {
        at: field.get('resources'),
        message: `container \`${field.value.name}\` must state ${missing}, which the namespace's quota tracks`,
        notes: demanding.map(({ manifest, keys }) => ({
          text: `ResourceQuota \`${manifest.name}\` tracks ${listed(keys)}`,
          at: manifest.root.at('spec', 'hard'),
        })),
        help: `set ${missing} on the container, or give the namespace a LimitRange with defaults`,
      };
    }
  },
});

function lacks(container: Container, key: string): boolean {
  const [, side, resource] = MUST_BE_STATED.exec(key) ?? [];
  return resource !== undefined && !(side === 'limits' ? containerLimits : containerRequests)(container).has(resource);
}
