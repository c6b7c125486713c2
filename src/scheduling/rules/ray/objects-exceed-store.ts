import { describeGroup } from '../../kuberay/cluster';
import { notChecked } from '../../model/finding';
import { clusterNamedBy } from '../../ray/demands';
import { mostPods } from '../../ray/demands/hosts';
import { bytesOf, describeBytes, objectStoreOf } from '../../ray/object-store';
import { startsOfCluster } from '../../ray/start';
import { defineRule } from '../rule';
import { demandsExample } from './shared';

export const objectsExceedStore = defineRule({
  id: 'objects-exceed-store',
  severity: 'error',
  stage: 'ray',
  summary: 'The objects that every worker must hold are larger than the object store of a group.',
  explanation: `What does not fit in the store goes to the pod's disk, where it is slow and can get the pod evicted. Unless
\`object-store-memory\` is given, the store has at most 30% of the container's memory limit. That default is a proof only
for an official image, since a variable can change it. A cluster with no workers is judged by its head.`,
  example: () =>
    demandsExample(
      { sharedObjects: [{ name: 'weights', size: '2Gi' }] },
      { sharedObjects: [{ name: 'weights', size: '1Gi' }] },
    ),
  *check(scope) {
    for (const document of scope.all('Demands')) {
      const at = document.root.get('spec').get('sharedObjects');
      const total = (at.value ?? []).reduce((sum, { size }) => sum + (bytesOf(size) ?? 0), 0);
      const cluster = clusterNamedBy(document, scope);
      if (!cluster || total === 0) continue;
      const starts = startsOfCluster(cluster, scope.target).filter(({ group }) => mostPods(group) > 0);
      for (const start of starts.length > 1 ? starts.slice(1) : starts) {
        const [store, group] = [objectStoreOf(start), describeGroup(start.group)];
        if (!store) yield notChecked(document, `the size of the object store of ${group} is not known`);
        if (!store || total <= store.bytes) continue;
        const option = start.options.get('object-store-memory');
        const size = `it holds ${option ? '' : 'by default at most '}${describeBytes(store.bytes)}`;
        yield {
          at,
          message: `shared objects of ${describeBytes(total)} do not fit in the object store of ${group}`,
          notes: [{ text: size, at: option?.at ?? start.group.container.at('resources') }],
          help: `set \`object-store-memory\` above ${total}, with a memory limit that leaves room for the tasks`,
          unproven: !store.proven,
        };
      }
    }
  },
});
