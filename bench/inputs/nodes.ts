import { createHash } from 'node:crypto';
import {
  BLOCK_LABEL,
  dice,
  type Dice,
  type FleetSize,
  GPU,
  GPU_TAINT,
  NODES_A_RACK,
  nodesIn,
  type Pool,
  POOL_LABEL,
  POOLS,
  RACK_LABEL,
  RACKS_A_BLOCK,
} from './fleet';

const VERSION = 'v1.35.2-gke.1300';
const STARTED = '2026-11-02T09:14:07Z';
const IMAGES = ['kube-proxy', 'pause', 'fluent-bit', 'metrics-agent', 'csi-driver', 'ray'];
const CONDITIONS = [
  ['MemoryPressure', 'False', 'KubeletHasSufficientMemory', 'kubelet has sufficient memory available'],
  ['DiskPressure', 'False', 'KubeletHasNoDiskPressure', 'kubelet has no disk pressure'],
  ['PIDPressure', 'False', 'KubeletHasSufficientPID', 'kubelet has sufficient PID available'],
  ['Ready', 'True', 'KubeletReady', 'kubelet is posting ready status'],
];

/** Nodes as `kubectl get nodes` gives them. One in 200 is cordoned. */
export function* nodeObjects(size: FleetSize): Iterable<object> {
  const roll = dice(7);
  for (const pool of POOLS) for (let index = 0; index < nodesIn(pool, size); index++) yield node(pool, index, roll);
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function uuid(text: string): string {
  return digest(text).replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
}

function node(pool: Pool, index: number, roll: Dice): object {
  const name = `gke-fleet-${pool.name}-${digest(`${index}`).slice(0, 10)}`;
  const rack = Math.floor(index / NODES_A_RACK);
  const block = Math.floor(rack / RACKS_A_BLOCK);
  const zone = `us-central1-${'abc'[block % 3]}`;
  const subnet = `10.${roll(0, 255)}.${roll(0, 255)}`;
  const isCordoned = roll(1, 200) === 1;
  const taints = [
    ...(pool.gpus > 0 ? [GPU_TAINT] : []),
    ...(isCordoned ? [{ key: 'node.kubernetes.io/unschedulable', effect: 'NoSchedule', timeAdded: STARTED }] : []),
  ];
  return {
    apiVersion: 'v1',
    kind: 'Node',
    metadata: {
      annotations: {
        'csi.volume.kubernetes.io/nodeid': `{"pd.csi.storage.gke.io":"projects/fleet/zones/${zone}/instances/${name}"}`,
        'node.alpha.kubernetes.io/ttl': '60',
        'volumes.kubernetes.io/controller-managed-attach-detach': 'true',
      },
      creationTimestamp: STARTED,
      labels: {
        'beta.kubernetes.io/arch': 'amd64',
        'beta.kubernetes.io/instance-type': pool.machine,
        'beta.kubernetes.io/os': 'linux',
        [BLOCK_LABEL]: `${pool.name}-block-${block}`,
        [RACK_LABEL]: `${pool.name}-rack-${rack}`,
        ...(pool.gpus > 0 && { 'cloud.google.com/gke-accelerator': `nvidia-${pool.name}` }),
        'cloud.google.com/gke-boot-disk': 'pd-balanced',
        'cloud.google.com/gke-container-runtime': 'containerd',
        [POOL_LABEL]: pool.name,
        'cloud.google.com/gke-os-distribution': 'cos',
        'kubernetes.io/arch': 'amd64',
        'kubernetes.io/hostname': name,
        'kubernetes.io/os': 'linux',
        'node.kubernetes.io/instance-type': pool.machine,
        'topology.kubernetes.io/region': 'us-central1',
        'topology.kubernetes.io/zone': zone,
      },
      name,
      resourceVersion: String(roll(10_000_000, 99_999_999)),
      uid: uuid(name),
    },
    spec: {
      podCIDR: `${subnet}.0/24`,
      podCIDRs: [`${subnet}.0/24`],
      providerID: `gce://fleet/${zone}/${name}`,
      ...(taints.length > 0 && { taints }),
      ...(isCordoned && { unschedulable: true }),
    },
    status: status(pool, name, `${subnet}.1`, roll),
  };
}

function status({ cpu, memoryGi, gpus }: Pool, name: string, address: string, roll: Dice): object {
  // Machines of one type report memory that differs by a few pages.
  const memoryKi = memoryGi * 2 ** 20 + 8 * roll(0, 2);
  const shared = { 'hugepages-1Gi': '0', 'hugepages-2Mi': '0', ...(gpus > 0 && { [GPU]: `${gpus}` }), pods: '110' };
  return {
    addresses: [
      { address, type: 'InternalIP' },
      { address: name, type: 'Hostname' },
    ],
    allocatable: { cpu: `${cpu}850m`, 'ephemeral-storage': '47060071478', memory: `${memoryKi}Ki`, ...shared },
    capacity: { cpu: `${cpu + 1}`, 'ephemeral-storage': '98831908Ki', memory: `${memoryKi + 2 ** 23}Ki`, ...shared },
    conditions: CONDITIONS.map(([type, state, reason, message]) => ({
      lastHeartbeatTime: `2026-12-01T12:${roll(10, 59)}:${roll(10, 59)}Z`,
      ...{ lastTransitionTime: STARTED, message, reason, status: state, type },
    })),
    daemonEndpoints: { kubeletEndpoint: { Port: 10250 } },
    images: IMAGES.map((image) => ({
      names: [`registry.example.com/${image}@sha256:${digest(image)}`, `registry.example.com/${image}:${VERSION}`],
      sizeBytes: image.length * 9_876_543,
    })),
    nodeInfo: {
      architecture: 'amd64',
      bootID: uuid(`boot ${name}`),
      containerRuntimeVersion: 'containerd://2.1.4',
      kernelVersion: '6.12.46+',
      kubeletVersion: VERSION,
      machineID: digest(name).slice(0, 32),
      operatingSystem: 'linux',
      osImage: 'Container-Optimized OS from Google',
      systemUUID: uuid(`system ${name}`),
    },
  };
}
