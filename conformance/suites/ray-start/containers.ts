// A group's Ray container, as a process on this machine.
import type { RayClusterView, RayGroup } from '../../../src/scheduling/kuberay/cluster';
import type { Target } from '../../../src/scheduling/options';
import { HEAD_GROUP_NAME } from '../../../src/scheduling/ray/node';
import { expandAsKubelet } from '../../../src/scheduling/ray/shell/quote';
import { contextOf } from '../../../src/scheduling/ray/start';
import { containerCommand } from '../../../src/scheduling/ray/start/command';
import { LOOPBACK } from '../../rig/loopback';

export interface Container {
  readonly name: string;
  readonly command: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

/** Keeps a busy machine from timing Ray out, and Ray from starting workers that no task needs. */
export const PATIENCE = {
  RAY_raylet_start_wait_time_s: '120',
  RAY_agent_register_timeout_ms: '600000',
  RAY_worker_register_timeout_seconds: '600',
  RAY_health_check_failure_threshold: '100',
  RAY_enable_worker_prestart: 'false',
  RAY_prestart_worker_first_driver: 'false',
};

export function nameOf(group: RayGroup): string {
  return group.isHead ? HEAD_GROUP_NAME : group.name;
}

export function containerOf(cluster: RayClusterView, group: RayGroup, target: Target): Container {
  const name = nameOf(group);
  const own = (group.container.value?.env ?? []).map((each) => [
    each.name,
    expandAsKubelet(each.value ?? '', () => undefined),
  ]);
  const env = { RAY_NODE_TYPE_NAME: name, ...Object.fromEntries(own) };
  const command = containerCommand(group.spec.value, {
    ...contextOf(cluster, group, target),
    headAddress: `${LOOPBACK}:6379`,
  });
  return { name, env, command: command.map((word) => expandAsKubelet(word, (key) => env[key])) };
}
