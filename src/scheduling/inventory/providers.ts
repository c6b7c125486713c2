import type { Labels, Requirement } from '../model/labels';
import type { NodeTaint, ProviderName } from '../model/node-pool';
import { UNIT } from '../model/quantity';

/** What a managed Kubernetes service does to the nodes of a pool. Amounts are in thousandths. */
export interface Provider {
  /** The label that holds the pool's name. */
  readonly poolLabel: string;
  /** Labels under these prefixes are the provider's to set, so one that a pool does not mention is unknown. */
  readonly labelPrefixes: readonly string[];
  readonly spotLabels: Labels;
  readonly spotTaints: readonly NodeTaint[];
  readonly reservedCpu: (cpu: bigint) => bigint;
  /** Without the eviction threshold. */
  readonly reservedMemory: (memory: bigint, pods: bigint) => bigint;
}

const MB = 1_000_000n * UNIT;
const MIB = 1024n ** 2n * UNIT;
const GIB = 1024n * MIB;

export const EVICTION_THRESHOLD = 100n * MIB;

/** A size, or undefined for all the rest, and the share of it that is reserved, in hundredths of a percent. */
type Tier = readonly [size: bigint | undefined, share: bigint];

function tiered(amount: bigint, tiers: readonly Tier[]): bigint {
  let [rest, reserved] = [amount, 0n];
  for (const [size = rest, share] of tiers) {
    const taken = rest < size ? rest : size;
    reserved += (taken * share) / 10_000n;
    rest -= taken;
  }
  return reserved;
}

const CPU_TIERS: readonly Tier[] = [
  [UNIT, 600n],
  [UNIT, 100n],
  [2n * UNIT, 50n],
  [undefined, 25n],
];

const GKE_MEMORY_TIERS: readonly Tier[] = [
  [4n * GIB, 2500n],
  [4n * GIB, 2000n],
  [8n * GIB, 1000n],
  [112n * GIB, 600n],
  [undefined, 200n],
];

/** AKS publishes figures up to 64 cores, and these tiers pass through all of them. */
const AKS_CPU_TIERS: readonly Tier[] = [
  [UNIT, 600n],
  [UNIT, 400n],
  [2n * UNIT, 200n],
  [60n * UNIT, 100n],
];

const AKS_SPOT = 'kubernetes.azure.com/scalesetpriority';

const AWS_PREFIXES = [
  'eks.amazonaws.com/',
  'topology.k8s.aws/',
  'topology.ebs.csi.aws.com/',
  'k8s.io/cloud-provider-aws',
];
const AZURE_PREFIXES = ['kubernetes.azure.com/', 'topology.disk.csi.azure.com/'];

const eks: Provider = {
  poolLabel: 'eks.amazonaws.com/nodegroup',
  labelPrefixes: [...AWS_PREFIXES, 'alpha.eksctl.io/'],
  spotLabels: { 'eks.amazonaws.com/capacityType': 'SPOT' },
  spotTaints: [],
  reservedCpu: (cpu) => tiered(cpu, CPU_TIERS),
  reservedMemory: (_memory, pods) => (255n + 11n * pods) * MIB,
};

export const PROVIDER_FACTS: Readonly<Record<ProviderName, Provider>> = {
  gke: {
    poolLabel: 'cloud.google.com/gke-nodepool',
    labelPrefixes: ['cloud.google.com/', 'iam.gke.io/', 'topology.gke.io/'],
    spotLabels: { 'cloud.google.com/gke-spot': 'true' },
    spotTaints: [],
    reservedCpu: (cpu) => tiered(cpu, CPU_TIERS),
    reservedMemory: (memory) => (memory < GIB ? 255n * MIB : tiered(memory, GKE_MEMORY_TIERS)),
  },
  eks,
  aks: {
    poolLabel: 'kubernetes.azure.com/agentpool',
    labelPrefixes: [...AZURE_PREFIXES, 'agentpool', 'accelerator'],
    spotLabels: { [AKS_SPOT]: 'spot' },
    spotTaints: [{ key: AKS_SPOT, value: 'spot', effect: 'NoSchedule' }],
    reservedCpu: (cpu) => tiered(cpu, AKS_CPU_TIERS),
    reservedMemory: (memory, pods) => {
      const forPods = (20n * pods + 50n) * MB;
      return forPods < memory / 4n ? forPods : memory / 4n;
    },
  },
  // Karpenter on AWS sizes its reservation as EKS does.
  karpenter: {
    ...eks,
    poolLabel: 'karpenter.sh/nodepool',
    labelPrefixes: ['karpenter.', ...AWS_PREFIXES, ...AZURE_PREFIXES],
    spotLabels: { 'karpenter.sh/capacity-type': 'spot' },
  },
};

const WELL_KNOWN_LABELS = new Set([
  'kubernetes.io/os',
  'kubernetes.io/arch',
  'topology.kubernetes.io/zone',
  'topology.kubernetes.io/region',
  'node.kubernetes.io/instance-type',
  'node.kubernetes.io/windows-build',
  'beta.kubernetes.io/os',
  'beta.kubernetes.io/arch',
  'beta.kubernetes.io/instance-type',
  'failure-domain.beta.kubernetes.io/zone',
  'failure-domain.beta.kubernetes.io/region',
]);

/** A node is in one pool only, so it never has another provider's name for a pool. */
const POOL_LABELS = new Set(Object.values(PROVIDER_FACTS).map(({ poolLabel }) => poolLabel));

/** Labels that every node of their platform has, with one of a few values. */
const CHOICES = new Map([
  ['kubernetes.io/os', ['linux', 'windows']],
  ['kubernetes.io/arch', ['amd64', 'arm64', 'arm', 'ppc64le', 's390x', 'riscv64']],
  ['karpenter.sh/capacity-type', ['on-demand', 'spot', 'reserved']],
]);

/** What is known of a label that the kubelet or the provider may put on a node unasked. Undefined for any other. */
export function platformLabel(key: string, provider: ProviderName | undefined): Requirement[] | undefined {
  if (!isSetByPlatform(key, provider)) return undefined;
  const values = CHOICES.get(key);
  return values ? [{ key, operator: 'In', values }] : [];
}

/** Whether the kubelet or the provider may put this label on a node without being asked. */
export function isSetByPlatform(key: string, provider: ProviderName | undefined): boolean {
  const prefixes = provider === undefined ? [] : PROVIDER_FACTS[provider].labelPrefixes;
  return WELL_KNOWN_LABELS.has(key) || (!POOL_LABELS.has(key) && prefixes.some((prefix) => key.startsWith(prefix)));
}
