import type { PersistentVolumeClaim } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dns1123LabelFault } from '../../model/names';
import { topLevel } from '../../readers/neighbours/define';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { notAmong } from './checks';
import { controller } from './examples';
import { leaderWorkerSetsOf } from './views';

const ACCESS_MODES = ['ReadWriteOnce', 'ReadOnlyMany', 'ReadWriteMany', 'ReadWriteOncePod'];

export const invalidStatefulSet = defineRule({
  id: 'invalid-stateful-set',
  severity: 'error',
  stage: 'object',
  summary: 'The API server refuses a setting or a claim template of a StatefulSet.',
  explanation: `Each claim template needs \`accessModes\` and a storage request, also in a LeaderWorkerSet, which
hands them to its StatefulSets. \`serviceName\` is a DNS label, \`podManagementPolicy\` is \`OrderedReady\` or
\`Parallel\`, and claims are kept by \`Retain\` or \`Delete\`.`,
  example: () => {
    const objects = (accessModes: string[]): object[] => [
      controller('StatefulSet', {
        spec: {
          volumeClaimTemplates: [
            { metadata: { name: 'data' }, spec: { accessModes, resources: { requests: { storage: '1Gi' } } } },
          ],
        },
      }),
    ];
    return { bad: objects([]), good: objects(['ReadWriteOnce']) };
  },
  *check(scope) {
    const sets = topLevel(scope, 'StatefulSet').map(({ root }) => root.get('spec'));
    for (const spec of sets) {
      const { serviceName } = spec.value;
      const problem = serviceName && dns1123LabelFault(serviceName);
      if (problem)
        yield* fault(
          spec.get('serviceName'),
          `the Service name \`${serviceName}\` ${problem}`,
          'give the name of a headless Service',
        );
      const policy = spec.at('podManagementPolicy');
      if (policy.value) yield* notAmong(policy, ['OrderedReady', 'Parallel']);
    }
    for (const spec of sets) yield* storageFaults(spec);
    for (const spec of leaderWorkerSetsOf(scope)) yield* storageFaults(spec.get('leaderWorkerTemplate'));
  },
});

function* storageFaults(
  owner: Field<{ readonly volumeClaimTemplates?: readonly PersistentVolumeClaim[] }>,
): Iterable<Finding> {
  for (const key of ['whenDeleted', 'whenScaled']) {
    const policy = owner.at('persistentVolumeClaimRetentionPolicy', key);
    if (policy.value) yield* notAmong(policy, ['Retain', 'Delete']);
  }
  for (const claim of owner.get('volumeClaimTemplates').items()) {
    const [modes, storage] = [
      claim.get('spec').get('accessModes'),
      claim.at('spec', 'resources', 'requests', 'storage'),
    ];
    yield* fault(
      !modes.value?.length && modes,
      'a claim template has no access mode',
      'add one, such as `ReadWriteOnce`',
    );
    yield* modes.items().flatMap((mode) => notAmong(mode, ACCESS_MODES, 'an access mode'));
    yield* fault(
      !storage.present() && storage,
      'a claim template requests no storage',
      'set `resources.requests.storage`',
    );
  }
}
