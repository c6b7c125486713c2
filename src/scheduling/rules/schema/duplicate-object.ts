import { versionsOf } from '../../kubernetes/schema/api-groups';
import { groupOf } from '../../model/kinds';
import { describeObject, type Manifest } from '../../model/manifest';
import { groupBy } from '../../model/memoize';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';

export const duplicateObject = defineRule({
  id: 'duplicate-object',
  severity: 'warning',
  stage: 'schema',
  summary: 'Two documents define the same object.',
  explanation:
    '`kubectl apply` sends both, and the later one replaces the earlier without a word. Helm and kustomize may ' +
    'refuse the set. The usual cause is a copied document that was not renamed.',
  example: () => ({
    bad: [rayCluster(), rayCluster()],
    good: [rayCluster(), rayCluster({ metadata: { name: 'other' } })],
  }),
  *check({ inspections }) {
    const named = inspections
      .map(({ manifest }) => manifest)
      .filter(({ kind, name, hasGeneratedName }) => kind !== '' && name !== '' && !hasGeneratedName);
    for (const [first, ...repeats] of groupBy(named, identityOf).values()) {
      for (const { nameField, reference } of repeats) {
        yield {
          at: nameField,
          message: `${describeObject(reference)} is defined more than once`,
          notes: [{ text: 'this replaces an earlier definition', at: first.nameField }],
          help: 'rename or remove one of them',
        };
      }
    }
  },
});

function identityOf({ apiVersion, kind, name, namespace }: Manifest): string {
  const group = groupOf(apiVersion);
  const isNamespaced = versionsOf(group, kind)[0]?.namespaced ?? true;
  return JSON.stringify([group, kind, isNamespaced ? namespace : '', name]);
}
