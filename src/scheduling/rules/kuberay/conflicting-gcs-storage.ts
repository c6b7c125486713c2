import type { GcsFaultToleranceOptions } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachClusterSpec, nonEmpty } from './checks';

export const conflictingGcsStorage = defineRule({
  id: 'conflicting-gcs-storage',
  severity: 'error',
  stage: 'object',
  summary: '`gcsFaultToleranceOptions` mixes the settings of two backends, or of two kinds of claim.',
  explanation: `The \`redis\` backend, which is the default, takes an address and credentials, and \`rocksdb\` takes
\`storage\`. The operator refuses the fields of the other backend. It also refuses a size, class or access mode next
to \`storage.claimName\`, since that claim exists already.`,
  example: () => ({
    bad: [
      rayCluster({ cluster: { gcsFaultToleranceOptions: { redisAddress: 'redis:6379', storage: { size: '1Gi' } } } }),
    ],
    good: [rayCluster({ cluster: { gcsFaultToleranceOptions: { redisAddress: 'redis:6379' } } })],
  }),
  check: eachClusterSpec(({ spec }) => {
    const options = spec.get('gcsFaultToleranceOptions').present();
    if (options?.value.backend === 'rocksdb') return rocksDbFaults(options);
    return fault(
      options?.get('storage').present(),
      '`storage` does not apply to the `redis` backend',
      'remove `storage`, or set `backend: rocksdb`',
    );
  }),
});

function rocksDbFaults(options: Field<GcsFaultToleranceOptions>): Finding[] {
  const storage = options.get('storage');
  const redis = {
    redisAddress: nonEmpty(options.get('redisAddress')),
    redisUsername: options.get('redisUsername').present(),
    redisPassword: options.get('redisPassword').present(),
    externalStorageNamespace: nonEmpty(options.get('externalStorageNamespace')),
  };
  const newClaim = {
    size: storage.get('size').present(),
    storageClassName: storage.get('storageClassName').present(),
    accessModes: nonEmpty(storage.get('accessModes')),
  };
  return [
    ...Object.entries(redis).flatMap(([key, at]) =>
      fault(at, `\`${key}\` does not apply to the \`rocksdb\` backend`, 'remove it, or set `backend: redis`'),
    ),
    ...Object.entries(storage.value?.claimName ? newClaim : {}).flatMap(([key, at]) =>
      fault(at, `\`${key}\` cannot be set next to \`claimName\``, 'remove one of the two'),
    ),
  ];
}
