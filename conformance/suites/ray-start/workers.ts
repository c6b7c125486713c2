// Worker groups on either side of a limit. What rests on a container's memory or /dev/shm cannot be tried here.
import type { GroupParts } from '../../../src/scheduling/rules/examples';

const PARAMS: Readonly<Record<string, readonly string[]>> = {
  'num-cpus': ['500m', '1.0', '', '-1', '1_0', '"2"', '$(echo 2)'],
  'num-gpus': ['0.5', 'true', 'false'],
  memory: ['1Gi', '0'],
  'object-store-memory': ['0', '78643199', '78643200'],
  num_cpus: ['1'],
  '--num-cpus': ['1'],
  taints: ['a=b', 'false'],
  'metrics-agent-port': ['9100'],
  storage: ['/tmp'],
  port: ['6379'],
  'redis-shard-ports': ['6380'],
  'include-dashboard': ['false'],
  'dashboard-host': ['0.0.0.0'],
  'system-config': ['{}', `'{"task_retry_delay_ms": 1}'`],
  'disable-usage-stats': ['True', '1'],
  'include-log-monitor': ['False', 'maybe'],
  'log-style': ['json', 'RECORD'],
  'temp-dir': ['ray', '~/ray'],
  'node-name': ['a b', "'a b'", "it's", 'a(b', 'a#b'],
  'system-reserved-cpu': ['0.5'],
  'min-worker-port': ['1023', '19998', '19999'],
  'max-worker-port': ['0', '52364', '52365', '65536'],
  'worker-port-list': ['20000,20001', '20000-20001', '20000,20000'],
  'node-manager-port': ['8265', '10001', '19999', '20000'],
  'ray-client-server-port': ['0', '1024'],
  'runtime-env-agent-port': ['1023'],
  resources: [
    ...[`'{"a": 1}'`, '"{\\"a\\": 1}"', '{\\"a\\":1}', `'{"a": 1.0}'\n`, `'{"a": 1e14, "cpu": 1}'`, '{}'],
    ...['{"a":1}', '{"a": 1}', `"{'a': 1}"`, `'[1]'`, '', 'null'],
    ...[`'{"a": 0.5}'`, `'{"a": -1}'`, `'{"a": "1"}'`, `'{"a": 1e15}'`, `'{"GPU": 1}'`],
  ],
};

const GROUPS = [
  { resources: { CPU: '500m', memory: '1Gi', slot: '1000m' } },
  { resources: { slot: '500m' } },
  { resources: { object_store_memory: '1Gi' } },
  { labels: { empty: '', 'ray.io/market-type': 'spot' } },
];

const LINES = ['false', 'echo a\necho b', 'echo a\n', 'echo a;', 'echo a &', 'echo a # b', 'exit 0'];

const SCRIPTS = ['ray start --block', 'ray start --address=127.0.0.1:6379 --object-store-memory 80000000 --block\n'];

export const WORKERS: readonly GroupParts[] = [
  {},
  ...Object.entries(PARAMS).flatMap(([key, values]) =>
    values.map((value) => ({ group: { rayStartParams: { [key]: value } } })),
  ),
  ...GROUPS.map((group) => ({ group })),
  ...LINES.map((line) => ({ container: { args: [line] } })),
  ...SCRIPTS.map((script) => ({ container: { command: ['/bin/bash', '-c', script] } })),
];
