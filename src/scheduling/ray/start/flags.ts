import { isAtLeast, isBefore } from '../../model/versions';
import { parseJson, parsePythonInt } from '../json';

export type FlagType = 'integer' | 'float' | 'text' | 'json' | 'boolean' | 'choice' | 'switch';

/** A change came in some release from the first to the second. They are equal where the release is known. */
export type ReleaseSpan = readonly [earliest: string, latest: string];

export interface Flag {
  readonly type: FlagType;
  readonly choices?: readonly string[];
  /** Whether a worker aborts on it. */
  readonly headOnly?: boolean;
  readonly added?: ReleaseSpan;
  readonly removed?: ReleaseSpan;
}

/** The table is complete from the first of these releases until just before the second. */
export const TABULATED_RELEASES = { from: '2.9', before: '2.62' } as const;

const IN_2_45: ReleaseSpan = ['2.45', '2.45'];
const BY_2_44: ReleaseSpan = ['2.41', '2.44'];
const BY_2_49: ReleaseSpan = ['2.46', '2.49'];

function flags(names: string, flag: Flag): [string, Flag][] {
  return names.split(/\s+/).map((name) => [name, flag]);
}

/** The options of `ray start`, without their dashes. */
export const START_FLAGS: ReadonlyMap<string, Flag> = new Map([
  ...flags(
    `object-manager-port node-manager-port min-worker-port max-worker-port ray-client-server-port dashboard-port
     dashboard-agent-listen-port dashboard-agent-grpc-port runtime-env-agent-port metrics-export-port
     num-cpus num-gpus memory object-store-memory`,
    { type: 'integer' },
  ),
  ...flags(
    `address node-ip-address node-name redis-password worker-port-list dashboard-host plasma-directory
     autoscaling-config temp-dir tracing-startup-hook labels`,
    { type: 'text' },
  ),
  ...flags(
    `head block no-redirect-output no-monitor enable-object-reconstruction ray-debugger-external
     disable-usage-stats verbose`,
    { type: 'switch' },
  ),
  ...flags('resources system-config', { type: 'json' }),
  ...flags('log-style', { type: 'choice', choices: ['auto', 'record', 'pretty'] }),
  ...flags('log-color', { type: 'choice', choices: ['auto', 'false', 'true'] }),
  ...flags('port', { type: 'integer', headOnly: true }),
  ...flags('redis-shard-ports', { type: 'text', headOnly: true }),
  ...flags('include-dashboard', { type: 'boolean', headOnly: true }),
  ...flags('redis-username', { type: 'text', added: BY_2_44 }),
  ...flags('include-log-monitor', { type: 'boolean', added: BY_2_44 }),
  ...flags('labels-file object-spilling-directory cgroup-path', { type: 'text', added: IN_2_45 }),
  ...flags('enable-resource-isolation', { type: 'switch', added: IN_2_45 }),
  ...flags('system-reserved-cpu', { type: 'float', added: IN_2_45 }),
  ...flags('system-reserved-memory', { type: 'integer', added: IN_2_45 }),
  ...flags('proxy-server-url', { type: 'text', added: ['2.53', '2.56'] }),
  ...flags('redis-max-memory', { type: 'integer', removed: BY_2_44 }),
  ...flags('gcs-server-port dashboard-grpc-port', { type: 'integer', removed: BY_2_49 }),
  ...flags('plasma-store-socket-name raylet-socket-name storage', { type: 'text', removed: BY_2_49 }),
  ...flags('webui-host redis-address redis-port', { type: 'text', removed: ['1.0', '2.9'] }),
]);

/** Whether a release has the flag, or undefined when that cannot be told. */
export function hasFlag({ added, removed }: Flag, version: string | undefined): boolean | undefined {
  const after = ([earliest, latest]: ReleaseSpan): boolean | undefined =>
    isAtLeast(version, latest) ? true : isBefore(version, earliest) ? false : undefined;
  if (added) return after(added);
  if (!removed) return true;
  const gone = after(removed);
  return gone === undefined ? undefined : !gone;
}

/** What the flag takes, as a phrase, if it refuses this value. */
export function expectedValue({ type, choices = [] }: Flag, value: string): string | undefined {
  switch (type) {
    case 'integer':
      return parsePythonInt(value) === undefined ? 'a plain integer' : undefined;
    case 'float':
      return /^[+-]?(\.?\d[\d_.]*(e[+-]?\d+)?|inf|infinity|nan)$/i.test(value.trim()) ? undefined : 'a plain number';
    case 'boolean':
      return /^(1|0|true|false|t|f|yes|no|y|n|on|off|)$/i.test(value.trim()) ? undefined : '`true` or `false`';
    case 'choice':
      return choices.includes(value.toLowerCase()) ? undefined : `one of ${choices.join(', ')}`;
    case 'json':
      return parseJson(value) === undefined ? 'JSON' : undefined;
    case 'switch':
      return 'no value';
    case 'text':
      return undefined;
  }
}
