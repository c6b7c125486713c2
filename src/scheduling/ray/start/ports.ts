import type { Field } from '../../model/field';
import { parsePythonInt } from '../json';
import { integerOption, type RayStart, textOption } from './index';

/** The ports that one part of a Ray node reserves. */
export interface PortClaim {
  readonly flag: string;
  readonly first: number;
  readonly last: number;
  /** Absent for a default. */
  readonly at?: Field;
}

export const DEFAULT_WORKER_PORTS = { min: 10002, max: 19999 } as const;

export const USABLE_PORTS = { min: 1024, max: 65535 } as const;

/** The options that each fix one port, with Ray's default. Port 0 is any free one. */
const FIXED_PORTS = Object.entries({
  port: 6379,
  'ray-client-server-port': 10001,
  'dashboard-port': 8265,
  'dashboard-agent-listen-port': 52365,
  'dashboard-agent-grpc-port': 0,
  'metrics-export-port': 0,
  'node-manager-port': 0,
  'object-manager-port': 0,
  'runtime-env-agent-port': 0,
}).map(([flag, fallback]) => ({ flag, fallback }));

export function isUsablePort(port: number | undefined): boolean {
  return port !== undefined && port >= USABLE_PORTS.min && port <= USABLE_PORTS.max;
}

/** The single ports that are known. A worker reserves those of the dashboard and client too, though it runs neither. */
export function fixedPorts(start: RayStart): PortClaim[] {
  const claims: PortClaim[] = [];
  for (const { flag, fallback } of FIXED_PORTS) {
    const port = integerOption(start, flag, fallback);
    if (!port || (flag === 'port' && !start.options.has('head'))) continue;
    claims.push({ flag, first: port, last: port, at: start.options.get(flag)?.at.present() });
  }
  return claims;
}

/** The entries of `worker-port-list`, each undefined if it is no integer. */
export function workerPortList(start: RayStart): (number | undefined)[] {
  return textOption(start, 'worker-port-list')?.split(',').map(parsePythonInt) ?? [];
}

export function workerPorts(start: RayStart): PortClaim[] {
  const { options } = start;
  const list = options.get('worker-port-list');
  if (list) {
    const ports = workerPortList(start).filter((port) => port !== undefined);
    return ports.map((port) => ({ flag: list.name, first: port, last: port, at: list.at }));
  }
  const first = integerOption(start, 'min-worker-port', DEFAULT_WORKER_PORTS.min);
  const last = integerOption(start, 'max-worker-port', DEFAULT_WORKER_PORTS.max);
  if (first === undefined || last === undefined || !start.complete) return [];
  // A range that Ray refuses is never reserved.
  if (last <= first || !isUsablePort(last) || (first !== 0 && !isUsablePort(first))) return [];
  const { name = 'min-worker-port', at } = options.get('min-worker-port') ?? options.get('max-worker-port') ?? {};
  return [{ flag: name, first, last, at }];
}
