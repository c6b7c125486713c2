import { envOf, type RayClusterView } from '../../kuberay/cluster';
import { FAULT_TOLERANCE_ANNOTATION, isFaultTolerant } from '../../kuberay/features';
import type { Finding } from '../../model/finding';
import { rayCluster } from '../examples';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { eachClusterSpec, nonEmpty } from './checks';

export const misplacedRedisSetting = defineRule({
  id: 'misplaced-redis-setting',
  severity: 'error',
  stage: 'object',
  summary:
    'A Redis setting is given on the head or in an annotation where KubeRay wants it in `gcsFaultToleranceOptions`.',
  explanation: `Fault tolerance has two forms, and the operator refuses a mix. The older is the annotation
\`ray.io/ft-enabled: "true"\` with variables on the head. The newer is \`gcsFaultToleranceOptions\`, which then holds
the address, password and storage namespace. A user name works only in the newer form. The annotations of a RayCronJob
never reach its clusters, so it too needs the newer form.`,
  example: () => ({
    bad: [rayCluster({ head: { container: { env: [{ name: 'RAY_REDIS_ADDRESS', value: 'redis:6379' }] } } })],
    good: [rayCluster({ cluster: { gcsFaultToleranceOptions: { redisAddress: 'redis:6379' } } })],
  }),
  check: eachClusterSpec((cluster) => {
    const { head } = cluster;
    const username = nonEmpty(head.spec.at('rayStartParams', 'redis-username')) ?? envOf(head, 'REDIS_USERNAME');
    return [
      ...fault(username, 'a Redis user name cannot be set on the head', moveTo('redisUsername')),
      ...fault(
        !isFaultTolerant(cluster) && envOf(head, 'RAY_REDIS_ADDRESS'),
        'the head sets `RAY_REDIS_ADDRESS`, but fault tolerance is off',
        moveTo('redisAddress'),
      ),
      ...(cluster.spec.value.gcsFaultToleranceOptions ? olderSettings(cluster) : []),
    ];
  }),
});

function moveTo(option: string): string {
  return `move it to \`gcsFaultToleranceOptions.${option}\``;
}

function olderSettings({ head, annotations }: RayClusterView): Finding[] {
  const namespace = 'ray.io/external-storage-namespace';
  const settings = [
    [FAULT_TOLERANCE_ANNOTATION, nonEmpty(annotations.at(FAULT_TOLERANCE_ANNOTATION)), 'remove the annotation'],
    [namespace, nonEmpty(annotations.at(namespace)), moveTo('externalStorageNamespace')],
    ['redis-password', nonEmpty(head.spec.at('rayStartParams', 'redis-password')), moveTo('redisPassword')],
    ['REDIS_PASSWORD', envOf(head, 'REDIS_PASSWORD'), moveTo('redisPassword')],
    ['RAY_REDIS_ADDRESS', envOf(head, 'RAY_REDIS_ADDRESS'), moveTo('redisAddress')],
  ] as const;
  return settings.flatMap(([name, at, help]) =>
    fault(at, `\`${name}\` cannot be set next to \`gcsFaultToleranceOptions\``, help),
  );
}
