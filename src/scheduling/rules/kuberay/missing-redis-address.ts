import { envOf } from '../../kuberay/cluster';
import { FAULT_TOLERANCE_ANNOTATION, isFaultTolerant } from '../../kuberay/features';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachCluster, nonEmpty } from './checks';

export const missingRedisAddress = defineRule({
  id: 'missing-redis-address',
  severity: 'warning',
  stage: 'advice',
  summary: 'Fault tolerance is on, but no Redis is named.',
  explanation: `KubeRay does not deploy Redis, and does not check that an address is given. The cluster then keeps its
state nowhere but in the head pod, or the head fails to start.`,
  example: () => ({
    bad: [rayCluster({ cluster: { gcsFaultToleranceOptions: { externalStorageNamespace: 'demo' } } })],
    good: [rayCluster({ cluster: { gcsFaultToleranceOptions: { redisAddress: 'redis:6379' } } })],
  }),
  check: eachCluster((cluster) => {
    const { spec, head, annotations } = cluster;
    const options = spec.get('gcsFaultToleranceOptions');
    if (!isFaultTolerant(cluster) || options.value?.backend === 'rocksdb' || options.value?.redisAddress) return [];
    const message = 'fault tolerance is on, but has no Redis address';
    if (options.value)
      return fault(options.get('redisAddress'), message, 'set `redisAddress` to the host and port of your Redis');
    const mayHaveAddress = envOf(head, 'RAY_REDIS_ADDRESS') ?? nonEmpty(head.container.get('envFrom'));
    return fault(
      !mayHaveAddress && annotations.at(FAULT_TOLERANCE_ANNOTATION),
      message,
      'replace the annotation with `gcsFaultToleranceOptions` and its `redisAddress`',
    );
  }),
});
