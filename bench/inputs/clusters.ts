import { type Cluster, GPU, type Group, POOL_LABEL, RACK_LABEL, RAY_VERSION } from './fleet';

/** A RayCluster as people write one by hand. */
export function rayCluster(cluster: Cluster): object {
  const { name, team, isQueued, head, workers } = cluster;
  return {
    apiVersion: 'ray.io/v1',
    kind: 'RayCluster',
    metadata: {
      name,
      namespace: team,
      labels: { 'app.kubernetes.io/name': name, team, ...(isQueued && { 'kueue.x-k8s.io/queue-name': team }) },
    },
    spec: {
      rayVersion: RAY_VERSION,
      ...(!isQueued && { enableInTreeAutoscaling: true }),
      authOptions: { mode: 'token' },
      headGroupSpec: { rayStartParams: { 'num-cpus': '0' }, template: template(cluster, head) },
      workerGroupSpecs: workers.map((group) => ({
        groupName: group.name,
        replicas: group.replicas,
        minReplicas: group.replicas,
        maxReplicas: group.maxReplicas ?? group.replicas,
        rayStartParams: {},
        template: template(cluster, group),
      })),
    },
  };
}

const HEAD_PORTS = [
  { name: 'gcs', containerPort: 6379 },
  { name: 'dashboard', containerPort: 8265 },
  { name: 'client', containerPort: 10001 },
];

function template({ team, image, env, head }: Cluster, group: Group): object {
  const { pool, gpus, milliCpu, memoryGi, topology } = group;
  const cpu = milliCpu % 1000 === 0 ? String(milliCpu / 1000) : `${milliCpu}m`;
  const amounts = { cpu, memory: `${memoryGi}Gi`, ...(gpus > 0 && { [GPU]: gpus }) };
  const container = {
    name: group === head ? 'ray-head' : 'ray-worker',
    image,
    ...(group === head && { ports: HEAD_PORTS }),
    env: [
      ...Object.entries(env).map(([name, value]) => ({ name, value })),
      { name: 'HF_TOKEN', valueFrom: { secretKeyRef: { name: 'hugging-face', key: 'token' } } },
    ],
    resources: { requests: amounts, limits: amounts },
    volumeMounts: [
      { name: 'data', mountPath: '/data' },
      { name: 'logs', mountPath: '/tmp/ray' },
    ],
  };
  return {
    metadata: {
      labels: { team },
      ...(topology && { annotations: { [`kueue.x-k8s.io/podset-${topology}-topology`]: RACK_LABEL } }),
    },
    spec: {
      nodeSelector: { [POOL_LABEL]: pool.name },
      ...(gpus > 0 && { tolerations: [{ key: GPU, operator: 'Exists', effect: 'NoSchedule' }] }),
      containers: [container],
      volumes: [
        { name: 'data', persistentVolumeClaim: { claimName: `${team}-data` } },
        { name: 'logs', emptyDir: {} },
      ],
    },
  };
}
