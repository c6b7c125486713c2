import { type RayClusterView, type RayGroup, UNBOUNDED_REPLICAS } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import { entryOf, type Labels } from '../../model/labels';
import { memoize } from '../../model/memoize';
import { parseQuantity, type QuantityValue, wholeUnits } from '../../model/quantity';
import { isAtLeast, isBefore } from '../../model/versions';
import type { Amounts } from '../amounts';
import { type RayRelease, rayReleaseOf } from '../image';
import { parseJsonObject, parsePythonInt } from '../json';
import { HEAD_GROUP_NAME, RESOURCE_FLAGS } from '../node';

/** What the autoscaler believes a node of a group will be. It reads the RayCluster, never a pod. */
export interface NodeType {
  readonly name: string;
  /** In pods. */
  readonly min: number;
  readonly max: number;
  readonly resources: Amounts;
  readonly labels: Labels;
  /** Breaks exact ties. */
  readonly priority?: number;
}

/** A field that the autoscaler raises an exception on. */
export interface Unreadable {
  readonly at: Field;
  readonly cause: 'no-cpu' | 'only-cpu-request' | 'not-an-integer' | 'not-a-quantity' | 'not-json';
}

export interface GroupReading {
  readonly type: NodeType;
  readonly unreadable: readonly Unreadable[];
}

/** The autoscaler of an earlier Ray lacks each of these. */
export const AUTOSCALER_SINCE = {
  v2: '2.10',
  requests: '2.41',
  hosts: '2.43',
  groupFields: '2.51',
  priority: '2.61',
} as const;

/** TPU generation and cores for each chip, by GKE's accelerator label. */
const GKE_TPUS: Readonly<Record<string, readonly [string, number]>> = {
  'tpu-v4-podslice': ['v4', 2],
  'tpu-v5-lite-device': ['v5litepod', 1],
  'tpu-v5-lite-podslice': ['v5litepod', 1],
  'tpu-v5p-slice': ['v5p', 2],
  'tpu-v6e-slice': ['v6e', 1],
  tpu7x: ['v7x', 2],
};

export function autoscalerReleaseOf({ spec, head }: RayClusterView): RayRelease {
  return rayReleaseOf(spec.value.autoscalerOptions?.image ?? head.container.value?.image, spec.value.rayVersion);
}

export const readGroup = memoize((group: RayGroup, cluster: RayClusterView): GroupReading => {
  const { version } = autoscalerReleaseOf(cluster);
  const readsGroupFields = !isBefore(version, AUTOSCALER_SINCE.groupFields);
  const reader = new ResourceReader(group, readsGroupFields, !isBefore(version, AUTOSCALER_SINCE.requests));
  const resources = reader.resources();
  const labels = (readsGroupFields && group.spec.value.labels) || {};
  const { minReplicas = 0, maxReplicas = UNBOUNDED_REPLICAS } = group.isHead ? { maxReplicas: 0 } : group.spec.value;
  const [min, max] = [minReplicas * group.hosts, maxReplicas * group.hosts];
  const name = group.isHead ? HEAD_GROUP_NAME : group.name;
  const priority = !group.isHead && isAtLeast(version, AUTOSCALER_SINCE.priority) ? group.spec.value.priority : 0;
  return { type: { name, min, max, resources, labels, priority }, unreadable: reader.unreadable };
});

class ResourceReader {
  readonly unreadable: Unreadable[] = [];
  private readonly declared: Labels;

  constructor(
    private readonly group: RayGroup,
    readsGroupFields: boolean,
    private readonly readsRequests: boolean,
  ) {
    this.declared = (readsGroupFields && group.spec.value.resources) || {};
  }

  resources(): Amounts {
    const custom = this.custom();
    const tpus = this.quantity('TPU') ?? custom.get('TPU') ?? this.device((name) => name === 'google.com/tpu');
    const entries: [string, number | undefined][] = [
      ['CPU', this.stated('CPU') ?? this.fromContainer('cpu') ?? this.missingCpu()],
      ['GPU', this.stated('GPU') ?? this.device((name) => name.endsWith('gpu'))],
      ['TPU', tpus],
      ...(tpus === undefined ? [] : this.tpuHead()),
      ['memory', this.stated('memory') ?? this.fromContainer('memory')],
      ...custom,
    ];
    return new Map(entries.filter((entry): entry is [string, number] => entry[1] !== undefined));
  }

  private fail(at: Field, cause: Unreadable['cause']): number {
    this.unreadable.push({ at, cause });
    return 0;
  }

  private missingCpu(): number {
    const at = this.group.container.get('resources');
    return this.fail(at, at.value?.requests?.cpu === undefined ? 'no-cpu' : 'only-cpu-request');
  }

  private quantity(name: string): number | undefined {
    const text = entryOf(this.declared, name);
    if (text === undefined) return undefined;
    // Unlike Kubernetes, the autoscaler takes `K` for a thousand.
    return (
      roundedUp(text.trim().replace(/K$/, 'k')) ?? this.fail(this.group.spec.at('resources', name), 'not-a-quantity')
    );
  }

  private stated(name: keyof typeof RESOURCE_FLAGS): number | undefined {
    const at = this.group.spec.at('rayStartParams', RESOURCE_FLAGS[name]);
    const declared = this.quantity(name);
    if (declared !== undefined || typeof at.value !== 'string') return declared;
    return parsePythonInt(at.value) ?? this.fail(at, 'not-an-integer');
  }

  private containerAmounts(): [string, QuantityValue][] {
    const { limits = {}, requests = {} } = this.group.container.value?.resources ?? {};
    return [...Object.entries(limits), ...(this.readsRequests ? Object.entries(requests) : [])];
  }

  private fromContainer(resource: string): number | undefined {
    const entry = this.containerAmounts().find(([name]) => name === resource);
    return entry && (roundedUp(entry[1]) ?? 0);
  }

  private device(matches: (name: string) => boolean): number | undefined {
    const devices = this.containerAmounts().filter(([name]) => matches(name));
    return devices.map(([, quantity]) => roundedUp(quantity) ?? 0).find((amount) => amount > 0);
  }

  private custom(): Amounts {
    const names = Object.keys(this.declared);
    const at = this.group.spec.at('rayStartParams', 'resources');
    if (names.length > 0 || typeof at.value !== 'string') {
      const custom = names.filter((name) => name !== 'TPU' && !Object.hasOwn(RESOURCE_FLAGS, name));
      return new Map(custom.map((name) => [name, this.quantity(name) ?? 0]));
    }
    const json = at.value.slice(1, -1).replaceAll('\\', '');
    const amounts = parseJsonObject(json);
    // To Python `1.0` is no integer, which only the text shows.
    const hasFloat = /\d[.eE]/.test(json.replace(/"[^"]*"/g, ''));
    if (amounts && !hasFloat && [...amounts.values()].every(Number.isInteger)) return amounts as Amounts;
    this.fail(at, 'not-json');
    return new Map();
  }

  private tpuHead(): [string, number][] {
    const selector = this.group.template.value.spec?.nodeSelector;
    const topology = entryOf(selector, 'cloud.google.com/gke-tpu-topology');
    const tpu = entryOf(GKE_TPUS, entryOf(selector, 'cloud.google.com/gke-tpu-accelerator') ?? '');
    if (!topology || !tpu) return [];
    const cores = topology.split('x').reduce((product, side) => product * Number(side), tpu[1]);
    return [[`TPU-${tpu[0]}-${cores}-head`, 1]];
  }
}

function roundedUp(quantity: QuantityValue): number | undefined {
  const amount = parseQuantity(quantity);
  return amount === undefined ? undefined : Number(wholeUnits(amount));
}
