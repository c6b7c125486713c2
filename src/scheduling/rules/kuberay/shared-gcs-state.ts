import { isFaultTolerant } from '../../kuberay/features';
import { rayService } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster } from './checks';

export const sharedGcsState = defineRule({
  id: 'shared-gcs-state',
  severity: 'warning',
  stage: 'advice',
  summary: 'The old and the new cluster of a RayService upgrade would share their GCS state.',
  explanation: `By default each cluster keeps its state under its own UID, or in its own claim. With a fixed storage
namespace or \`claimName\`, the second cluster of an upgrade reads the state of the first, and may be taken for ready
before its applications run.`,
  example: () => ({
    bad: [
      rayService({
        cluster: { gcsFaultToleranceOptions: { redisAddress: 'redis:6379', externalStorageNamespace: 'demo' } },
      }),
    ],
    good: [rayService({ cluster: { gcsFaultToleranceOptions: { redisAddress: 'redis:6379' } } })],
  }),
  check: eachCluster((cluster) => {
    const { spec, service, annotations } = cluster;
    if (!service || !isFaultTolerant(cluster) || service.value.upgradeStrategy?.type === 'None') return [];
    const options = spec.at('gcsFaultToleranceOptions');
    const settings = [
      options.at('externalStorageNamespace'),
      options.at('storage', 'claimName'),
      annotations.at('ray.io/external-storage-namespace'),
    ];
    return fault(
      settings.find(({ value }) => value),
      'both clusters of an upgrade would keep their GCS state in one place',
      'remove the setting, so that each cluster gets its own',
    );
  }),
});
