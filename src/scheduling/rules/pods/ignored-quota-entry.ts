import { isExtendedResource } from '../../model/resources';
import { defineRule } from '../rule';
import { quotaOn } from './invalid-resource-quota';

/** Names with a `/` that a quota does count: objects, and the claims of a storage or device class. */
const COUNTED = /^count\/|\.storageclass\.storage\.k8s\.io\/|\.deviceclass\.resource\.k8s\.io\//;

export const ignoredQuotaEntry = defineRule({
  id: 'ignored-quota-entry',
  severity: 'warning',
  stage: 'advice',
  summary: 'A ResourceQuota names a device in a form that bounds nothing.',
  explanation: `The API server accepts \`nvidia.com/gpu\` and \`limits.nvidia.com/gpu\` in a quota, and never counts a pod
against them. An extended resource is bounded only as \`requests.<name>\`.`,
  example: () => ({ bad: quotaOn('limits.nvidia.com/gpu'), good: quotaOn('requests.nvidia.com/gpu') }),
  *check(scope) {
    for (const { root } of scope.all('ResourceQuota')) {
      const hard = root.get('spec').get('hard');
      for (const [name, at] of hard.entries()) {
        const meant = `requests.${name.replace(/^limits\./, '')}`;
        if (!isExtendedResource(name) || COUNTED.test(name) || hard.at(meant).value !== undefined) continue;
        yield { at, message: `no pod is counted against \`${name}\``, help: `write \`${meant}\`` };
      }
    }
  },
});
