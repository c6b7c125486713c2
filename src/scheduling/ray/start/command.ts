import { entryOf, type Labels } from '../../model/labels';
import { parseNanos, type QuantityValue, wholeUnits } from '../../model/quantity';
import { filterResources, mapResources, parseResources, type Resources } from '../../model/resources';
import { parseJsonObject } from '../json';

type QuantityList = Readonly<Record<string, QuantityValue | undefined>>;

/** The parts of a head or worker group that its start command is made from. */
export interface GroupData {
  readonly rayStartParams?: Labels;
  readonly resources?: Labels;
  readonly labels?: Labels;
  readonly template: {
    readonly spec?: {
      readonly containers: readonly {
        readonly command?: readonly string[];
        readonly args?: readonly string[];
        readonly resources?: { readonly limits?: QuantityList; readonly requests?: QuantityList };
      }[];
    };
  };
}

/** What the rest of the cluster contributes to a group's start command. */
export interface StartContext {
  readonly isHead: boolean;
  /** `host:port`, where a worker finds the head. */
  readonly headAddress: string;
  readonly autoscaling?: boolean;
  /** Which Redis credentials `gcsFaultToleranceOptions` gives. */
  readonly redis?: { readonly username: boolean; readonly password: boolean };
  /** Whether the annotation `ray.io/overwrite-container-cmd` is true. */
  readonly overwrite?: boolean;
  /** Set for a KubeRay before 1.7. */
  readonly olderOperator?: boolean;
}

export const OVERWRITE_ANNOTATION = 'ray.io/overwrite-container-cmd';
export const GENERATED_COMMAND_VARIABLE = 'KUBERAY_GEN_RAY_START_CMD';

/** The container limits that the operator turns into custom resources, in the order that it tries them. */
export const ACCELERATOR_LIMITS: Labels = { 'aws.amazon.com/neuroncore': 'neuron_cores', 'google.com/tpu': 'TPU' };
const ACCELERATORS = Object.entries(ACCELERATOR_LIMITS);

export function isGpuToOperator(name: string): boolean {
  return /(gpu|nvidia\.com\/mig-\d+g\.\d+gb)$/.test(name);
}

/** The flag that the operator makes of a key of group `resources`. */
export function flagForResource(name: string): 'num-cpus' | 'memory' | 'num-gpus' | 'resources' {
  const lowerCase = name.toLowerCase();
  if (lowerCase === 'cpu') return 'num-cpus';
  if (lowerCase === 'memory') return 'memory';
  return isGpuToOperator(lowerCase) ? 'num-gpus' : 'resources';
}

/** The user's params with all that the operator fills in, in the order that it writes them. */
export function startParams(group: GroupData, context: StartContext): Map<string, string> {
  const params = new Map(Object.entries(group.rayStartParams ?? {}));
  if (group.resources) for (const [key, value] of paramsOfResources(group.resources)) params.set(key, value);
  const fill = (key: string, value: string | bigint | undefined): void => {
    if (value !== undefined && !params.has(key)) params.set(key, String(value));
  };
  const labels = byKey(Object.entries(group.labels ?? {}));
  if (labels.length > 0) params.set('labels', labels.map((pair) => pair.join('=')).join(','));

  if (context.isHead) fill('dashboard-host', '0.0.0.0');
  else fill('address', context.headAddress);
  fill('metrics-export-port', '8080');
  fill('dashboard-agent-listen-port', '52365');
  params.set('block', 'true');
  if (context.isHead && context.autoscaling) params.set('no-monitor', 'true');
  if (context.isHead && context.redis?.username) params.set('redis-username', '$REDIS_USERNAME');
  if (context.isHead && context.redis?.password) params.set('redis-password', '$REDIS_PASSWORD');

  const { resources } = group.template.spec?.containers[0] ?? {};
  const limits = nonZeroUnits(resources?.limits);
  fill('num-cpus', limits.get('cpu') ?? nonZeroUnits(resources?.requests).get('cpu'));
  fill('memory', limits.get('memory'));
  const custom = customResourcesToOperator(params.get('resources'));
  if (custom) {
    const [gpu] = [...limits.keys()].filter(isGpuToOperator).sort();
    if (gpu) fill('num-gpus', limits.get(gpu));
    const accelerator = acceleratorOf(limits, custom);
    if (accelerator) params.set('resources', resourcesParam([...custom, accelerator]));
  }
  const sorted = new Map<string, string>();
  for (const key of [...params.keys()].sort()) sorted.set(key, params.get(key) ?? '');
  return sorted;
}

function nonZeroUnits(list: QuantityList | undefined): Resources {
  return mapResources(
    filterResources(parseResources(list), (amount) => amount !== 0n),
    wholeUnits,
  );
}

function paramsOfResources(resources: Labels): [string, string][] {
  const custom: [string, number][] = [];
  const params: [string, string][] = [];
  for (const [name, amount] of parseResources(resources)) {
    const flag = flagForResource(name);
    if (flag === 'resources') custom.push([name, asOperatorFloat(String(entryOf(resources, name)))]);
    else params.push([flag, String(wholeUnits(amount))]);
  }
  return custom.length > 0 ? [...params, ['resources', resourcesParam(custom)]] : params;
}

/** Go multiplies a quantity's digits by a power of ten, so that `0.3` becomes 0.30000000000000004. */
function asOperatorFloat(quantity: string): number {
  const [, whole = '', fraction = '', suffix = ''] = /^([+-]?\d*)\.?(\d*)(.*)$/.exec(quantity) ?? [];
  const lastPlace = fraction.replace(/\d/g, '0').replace(/0$/, '1');
  const nanos = Number(parseNanos(`${fraction ? `.${lastPlace}` : 1}${suffix}`) ?? 0n);
  const isScaled = nanos > 1 && !suffix.endsWith('i');
  return isScaled ? Number(whole + fraction) * (nanos / 1e9) : Number(parseNanos(quantity)) / 1e9;
}

/** The `resources` param as the operator reads it. If it cannot, it derives no accelerator from the limits. */
export function customResourcesToOperator(param: string | undefined): Map<string, number> | undefined {
  if (param === undefined) return new Map();
  const json = /[^'"` ](?:[^]*[^'"` ])?/.exec(param)?.[0] ?? '';
  // To Go, null is an empty map or a zero.
  const entries = parseJsonObject(json === 'null' ? '{}' : json);
  const amounts = [...(entries ?? [])].map(([name, amount]): [string, unknown] => [name, amount ?? 0]);
  if (!entries || amounts.some(([, amount]) => typeof amount !== 'number')) return undefined;
  return new Map(amounts as [string, number][]);
}

function acceleratorOf(limits: Resources, custom: ReadonlyMap<string, number>): [string, number] | undefined {
  const found = ACCELERATORS.find(([limit]) => limits.has(limit));
  if (!found || ACCELERATORS.some(([, name]) => custom.has(name))) return undefined;
  return [found[1], Number(limits.get(found[0]))];
}

function resourcesParam(amounts: readonly [string, number][]): string {
  const json = `{${byKey(amounts)
    .map(([name, amount]) => `${JSON.stringify(name)}:${amount}`)
    .join(',')}}`;
  // Go's encoder escapes these three.
  return `'${json.replace(/[<>&]/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`)}'`;
}

export function byKey<Value>(entries: readonly [string, Value][]): [string, Value][] {
  return entries.toSorted(([a], [b]) => Number(a > b) - Number(a < b));
}

/** One param on the command line. The operator quotes nothing. */
export function renderParam(key: string, value: string, { olderOperator }: StartContext): string {
  const keepsValue =
    ['log-color', 'include-dashboard'].includes(key) || (key === 'include-log-monitor' && !olderOperator);
  if (keepsValue || !/^(true|false)$/i.test(value)) return ` --${key}=${value} `;
  return value.toLowerCase() === 'true' ? ` --${key} ` : '';
}

/** The `ray start` command, which the container also gets as `$KUBERAY_GEN_RAY_START_CMD`. */
export function rayStartCommand(group: GroupData, context: StartContext): string {
  const flags = [...startParams(group, context)].map(([key, value]) => renderParam(key, value, context));
  return `ray start ${context.isHead ? '--head ' : ''}${flags.join('')}`;
}

/** The Ray container's own `command` and `args`. */
export function ownArguments(group: GroupData): string[] {
  const { command = [], args = [] } = group.template.spec?.containers[0] ?? {};
  return [...command, ...args];
}

/** Those arguments as the operator joins them, without their boundaries. */
export function flattened(group: GroupData): string {
  return ownArguments(group)
    .map((argument) => ` ${argument} `)
    .join('');
}

/** Whether the operator leaves the container's command alone. */
export function runsAsWritten(group: GroupData, context: StartContext): boolean {
  return context.overwrite === true || flattened(group).includes('ray start');
}

/** The Ray container's `command` and `args` in the pod, before the kubelet expands them (`expandAsKubelet`). */
export function containerCommand(group: GroupData, context: StartContext): string[] {
  if (runsAsWritten(group, context)) return ownArguments(group);
  const openFiles = context.olderOperator ? '65536' : '${RAY_START_ULIMIT_OPEN_FILES:-65536}';
  const generated = `ulimit -n ${openFiles}; ${rayStartCommand(group, context)}`;
  const before = flattened(group);
  return ['/bin/bash', '-c', '--', before === '' ? generated : `${before} && ${generated}`];
}
