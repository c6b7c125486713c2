import {
  avoiding,
  type GroupParts,
  node,
  pool,
  rayCluster,
  spreading,
} from '../../../../src/scheduling/rules/examples';
import { checked, errorsOf } from '../../../support/findings';
import {
  daemonSet,
  GPU,
  gpus,
  HOST,
  karpenterPool,
  near,
  quota,
  replicas,
  TAINT,
  ZONE,
} from '../../../support/placement';

const zoned = (zone: string, parts = {}) => node(`in-${zone}`, { labels: { [ZONE]: zone }, ...parts });
const port = (more = {}) => ({ ports: [{ containerPort: 9000, hostPort: 9000, ...more }] });
const WORKERS = { 'ray.io/group': 'workers' };

type Case = [rule: string, workers: GroupParts, beside: object[], path: string, ...words: string[]];

test.each<Case>([
  [
    'unmatched-selector',
    { pod: { nodeSelector: { pool: 'a10' } } },
    [gpus()],
    'nodeSelector.pool',
    'did you mean `a100`?',
  ],
  [
    'unmatched-selector',
    { pod: { nodeSelector: { pol: 'a100' } } },
    [gpus()],
    'nodeSelector.pol',
    'did you mean `pool`?',
  ],
  [
    'unmatched-selector',
    { pod: { nodeSelector: { [ZONE]: 'a', [HOST]: 'in-b' } } },
    [zoned('a'), zoned('b')],
    'nodeSelector',
    'holds on node `in-a`',
  ],
  ['unmatched-selector', { pod: { nodeName: 'node-2' } }, [node('node-1')], 'nodeName', 'did you mean `node-1`?'],
  [
    'unmatched-selector',
    { pod: { nodeSelector: { product: 't4' } } },
    [karpenterPool()],
    'nodeSelector.product',
    'no node has the label',
  ],
  [
    'unmatched-selector',
    { pod: { nodeSelector: { [ZONE]: 'c' } } },
    [karpenterPool(undefined, [{ key: ZONE, operator: 'In', values: ['a', 'b'] }])],
    '"]',
    '`a` and `b`',
  ],
  [
    'untolerated-taint',
    { limits: { [GPU]: 1 } },
    [pool('cpu'), gpus({ taints: [TAINT] })],
    'tolerations',
    `pool \`a100\` has taint \`${GPU}=present:NoSchedule\``,
    'large enough',
  ],
  [
    'untolerated-taint',
    { pod: { nodeSelector: { pool: 'a100' }, tolerations: [{ key: GPU }] } },
    [pool('cpu'), gpus({ taints: [TAINT] })],
    'tolerations',
    'another value',
  ],
  [
    'untolerated-taint',
    { pod: { nodeSelector: { [ZONE]: 'b' } } },
    [zoned('a'), zoned('b', { spec: { unschedulable: true } })],
    'tolerations',
    'uncordon',
  ],
  ['oversized-pod', { limits: { [GPU]: 8 } }, [gpus()], `limits["${GPU}"]`, `on pool \`a100\`: 4 \`${GPU}\` per node`],
  ['oversized-pod', { limits: { 'nvidia.com/gpus': 1 } }, [gpus()], '"]', `did you mean \`${GPU}\`?`],
  [
    'oversized-pod',
    { limits: { cpu: 8 } },
    [pool('cpu'), daemonSet()],
    'limits.cpu',
    'after 1 for the DaemonSet `agent`',
  ],
  [
    'oversized-pod',
    { limits: { 'ephemeral-storage': '1Gi' } },
    [node('n')],
    'ephemeral-storage',
    'no `ephemeral-storage`',
  ],
  [
    'oversized-pod',
    { limits: { [GPU]: 1 }, pod: { nodeSelector: { pool: 'cpu' } } },
    [pool('cpu'), gpus()],
    '"]',
    'would fit on pool `a100`',
  ],
  ['oversized-pod', { limits: { cpu: 20 } }, [karpenterPool({ cpu: '16' })], 'limits.cpu', 'raise the `limits`'],
  [
    'insufficient-capacity',
    replicas(3, { limits: { [GPU]: 4 } }),
    [gpus()],
    'replicas',
    'at most 2 fit',
    'lower `replicas` to 2',
    '`maxNodes`',
  ],
  [
    'insufficient-capacity',
    replicas(3, { limits: { [GPU]: 4 }, group: { numOfHosts: 2 } }),
    [gpus({ maxNodes: 5 })],
    'replicas',
    'lower `replicas` to 2',
  ],
  [
    'insufficient-capacity',
    replicas(2, { limits: { cpu: 8 } }),
    [pool('cpu')],
    'replicas',
    'need 17 `cpu` in all',
    '1 short',
  ],
  ['insufficient-capacity', replicas(20), [karpenterPool({ cpu: '16' })], 'replicas', 'at most 15 fit', '`limits`'],
  [
    'insufficient-capacity',
    replicas(1, { limits: { [GPU]: 1 } }),
    [pool('cpu'), gpus({ maxNodes: 0 })],
    'replicas',
    'none fits',
  ],
  [
    'fragmented-capacity',
    replicas(2, { limits: { cpu: '7500m' } }),
    [pool('cpu')],
    'replicas',
    'at most 1 fits',
    'totals suffice',
  ],
  [
    'host-port-conflict',
    replicas(3, { container: port() }),
    [pool('cpu')],
    'hostPort',
    'at most 2 fit',
    'host port 9000',
  ],
  [
    'host-port-conflict',
    replicas(3, { container: port() }),
    [karpenterPool({ nodes: '2' })],
    'hostPort',
    'at most 2 fit',
  ],
  [
    'host-port-conflict',
    { container: port({ hostIP: '10.0.0.1' }) },
    [pool('cpu'), daemonSet({ container: port() })],
    'hostPort',
    'DaemonSet `agent`',
  ],
  [
    'unsatisfiable-affinity',
    replicas(3, { pod: avoiding(ZONE) }),
    [zoned('a'), zoned('b')],
    'Execution[0]',
    'at most 2 fit',
  ],
  [
    'unsatisfiable-affinity',
    replicas(2000, { pod: avoiding(HOST) }),
    [pool('cpu', { maxNodes: 1999 })],
    'Execution[0]',
    'at most 1999 fit',
  ],
  [
    'unsatisfiable-affinity',
    replicas(9, { pod: near(ZONE, WORKERS) }),
    [zoned('a'), zoned('b')],
    'Execution[0]',
    'at most 8 fit',
  ],
  [
    'unsatisfiable-affinity',
    replicas(8, { pod: near(HOST, { 'ray.io/node-type': 'head' }) }),
    [pool('cpu')],
    'Execution[0]',
    'pods of `head`',
  ],
  [
    'unsatisfiable-affinity',
    { pod: near('rack', { app: 'cache' }) },
    [node('n')],
    'topologyKey',
    'needs the label `rack`',
  ],
  ['unsatisfiable-affinity', { pod: near(HOST) }, [node('n')], 'Execution[0]', 'add a `labelSelector`'],
  ['unsatisfiable-spread', { pod: spreading(ZONE) }, [node('n')], 'topologyKey', 'needs the label'],
  [
    'unsatisfiable-spread',
    replicas(3, { pod: spreading(ZONE, { minDomains: 3 }) }),
    [zoned('a'), zoned('b')],
    'Constraints[0]',
    'at most 2 fit',
  ],
  [
    'unsatisfiable-spread',
    replicas(6, { pod: spreading(ZONE) }),
    [zoned('a'), zoned('b', { allocatable: { cpu: '2' } })],
    'Constraints[0]',
    'at most 5 fit',
  ],
  ['resource-quota-exceeded', replicas(4), [quota({ 'count/pods': '4' })], 'replicas', 'lower `replicas` to 3'],
  [
    'resource-quota-exceeded',
    replicas(4),
    [quota({ cpu: '4', 'limits.memory': '12Gi' })],
    'replicas',
    '20Gi of `limits.memory`',
    'to 2',
    '`cpu` of `team` is also 1 short',
  ],
  [
    'resource-quota-exceeded',
    replicas(2),
    [quota({ pods: '2' }, { scopes: ['NotTerminating', 'NotBestEffort'] })],
    'replicas',
    '1 short',
  ],
  [
    'resource-quota-exceeded',
    { pod: { priorityClassName: 'high' } },
    [quota({ pods: '0' }, { scopes: ['PriorityClass'] })],
    'replicas',
    'need 1 of `pods`',
  ],
])('%s, case %#', (rule, workers, beside, path, ...words) => {
  const errors = errorsOf([...beside, rayCluster({ workers })]);
  expect(errors.map((error) => error.rule)).toEqual([rule]);
  const [{ message, notes, help, path: at }] = errors as [(typeof errors)[0]];
  expect(at.slice(-path.length)).toBe(path);
  for (const word of words) expect([message, ...notes, help].join('\n')).toContain(word);
});

test.each<[string, GroupParts, object[]]>([
  ['an exact fit', replicas(15), [pool('cpu')]],
  ['a soft taint', {}, [pool('cpu', { taints: [{ key: 'soft', effect: 'PreferNoSchedule' }] })]],
  ['a request of zero for what nodes lack', { limits: { [GPU]: 0 } }, [pool('cpu')]],
  [
    'one port on two protocols',
    { container: port({ protocol: 'UDP' }) },
    [pool('cpu'), daemonSet({ container: port() })],
  ],
  [
    'one port on two addresses',
    { container: port({ hostIP: '10.0.0.1' }) },
    [pool('cpu'), daemonSet({ container: port({ hostIP: '10.0.0.2' }) })],
  ],
  [
    "an ordinary init container's port",
    replicas(3, { pod: { initContainers: [{ name: 'i', image: 'i', ...port() }] } }),
    [pool('cpu')],
  ],
  ['anti-affinity on a label that nodes lack', replicas(3, { pod: avoiding('rack') }), [node('n')]],
  ['anti-affinity to another namespace', replicas(3, { pod: avoiding(HOST, { namespaces: ['other'] }) }), [node('n')]],
  ['a spread that is only preferred', { pod: spreading(ZONE, { whenUnsatisfiable: 'ScheduleAnyway' }) }, [node('n')]],
  ['a spread over many nodes', replicas(200, { pod: spreading(HOST) }), [pool('cpu', { maxNodes: 50 })]],
  ['a quota for other scopes', {}, [node('n'), quota({ pods: '0' }, { scopes: ['Terminating'] })]],
  ['a quota on a limit of an extended resource', { limits: { [GPU]: 2 } }, [gpus(), quota({ [`limits.${GPU}`]: '1' })]],
])('%s fits', (_, workers, beside) => {
  expect(checked([...beside, rayCluster({ workers })]).workloads[0]).toMatchObject({ verdict: 'fits' });
});
