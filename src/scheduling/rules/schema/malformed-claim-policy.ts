import { jobSet } from './examples';
import { defineCelRule } from './cel-rule';

export const malformedClaimPolicy = defineCelRule({
  id: 'malformed-claim-policy',
  summary: "A JobSet's volume claim template names a namespace, or has no metadata.",
  explanation:
    "Claims are made in the JobSet's own namespace, and the API server refuses a template that names one. The " +
    'same CEL rule fails on a policy with no `templates`, and on a template with no `metadata`.',
  example: () => {
    const spec = { accessModes: ['ReadWriteMany'], resources: { requests: { storage: '1Gi' } } };
    const withClaim = (metadata: object): object =>
      jobSet(
        { volumeClaimPolicies: [{ templates: [{ metadata, spec }] }] },
        {},
        { volumeMounts: [{ name: 'data', mountPath: '/data' }] },
      );
    return { bad: [withClaim({ name: 'data', namespace: 'ml' })], good: [withClaim({ name: 'data' })] };
  },
  kinds: ['JobSet'],
  *check(root) {
    for (const policy of root.get('spec').get('volumeClaimPolicies').items()) {
      if (!policy.value.templates)
        yield {
          at: policy,
          message: 'a volume claim policy has no `templates`',
          help: 'add a template, or remove the policy',
        };
      for (const template of policy.get('templates').items()) {
        const metadata = template.get('metadata');
        if (!metadata.value) {
          yield { at: template, message: 'a volume claim template has no `metadata`', help: 'add `metadata.name`' };
        } else if (metadata.value.namespace) {
          yield {
            at: metadata.get('namespace'),
            message: 'a volume claim template may not name a namespace',
            help: "remove it: the claim is made in the JobSet's namespace",
          };
        }
      }
    }
  },
});
