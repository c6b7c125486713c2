// Small valid objects, for rule examples and tests. Each takes the parts that make a case, laid over it.
import { HOSTNAME_LABEL } from '../model/labels';
import { isMapping } from '../model/mapping';

type Patch = Readonly<Record<string, unknown>>;

/** Maps merge, all else replaces, and undefined removes. */
export function patched(base: Patch, patch: Patch = {}): Patch {
  const entries = Object.entries({ ...base, ...patch }).map(([key, value]): [string, unknown] => {
    const under = base[key];
    return [key, isMapping(value) ? patched(isMapping(under) ? under : {}, value) : value];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export interface TemplateParts {
  /** Over the pod template's metadata. */
  readonly metadata?: Patch;
  /** Over the pod's spec. */
  readonly pod?: Patch;
  /** Over the first container. */
  readonly container?: Patch;
  /** Over its limits, which are 1 CPU and 4Gi. */
  readonly limits?: Patch;
}

export interface GroupParts extends TemplateParts {
  /** Over the head's or worker group's own fields. */
  readonly group?: Patch;
}

export interface RayParts {
  readonly metadata?: Patch;
  /** Over the object's spec. */
  readonly spec?: Patch;
  /** Over the cluster's spec, wherever the kind keeps it. */
  readonly cluster?: Patch;
  readonly head?: GroupParts;
  /** The worker groups. There is one by default, `workers`, with one replica. */
  readonly workers?: GroupParts | readonly GroupParts[];
}

export function object(apiVersion: string, kind: string, name: string, fields: Patch = {}): Patch {
  return patched({ apiVersion, kind, metadata: { name } }, fields);
}

export function podTemplate({ metadata, pod, container, limits }: TemplateParts = {}, name = 'main'): Patch {
  const resources = { limits: patched({ cpu: '1', memory: '4Gi' }, limits) };
  const containers = [patched({ name, image: 'rayproject/ray:2.56.0', resources }, container)];
  return patched({ spec: { containers } }, { metadata, spec: pod ?? {} });
}

function clusterSpec({ cluster, head = {}, workers = {} }: RayParts): Patch {
  const group = (parts: GroupParts, own: Patch): Patch =>
    patched({ ...own, rayStartParams: {}, template: podTemplate(parts, 'ray') }, parts.group);
  const workerGroupSpecs = [workers].flat().map((parts) => group(parts, { groupName: 'workers', replicas: 1 }));
  return patched({ rayVersion: '2.56.0', headGroupSpec: group(head, {}), workerGroupSpecs }, cluster);
}

function rayObject(kind: string, spec: Patch, parts: RayParts): Patch {
  return object('ray.io/v1', kind, 'demo', { metadata: parts.metadata ?? {}, spec: patched(spec, parts.spec) });
}

function jobSpec(parts: RayParts): Patch {
  return { entrypoint: 'python train.py', shutdownAfterJobFinishes: true, rayClusterSpec: clusterSpec(parts) };
}

export function rayCluster(parts: RayParts = {}): Patch {
  return rayObject('RayCluster', clusterSpec(parts), parts);
}

export function rayJob(parts: RayParts = {}): Patch {
  return rayObject('RayJob', jobSpec(parts), parts);
}

export function rayCronJob(parts: RayParts = {}): Patch {
  return rayObject('RayCronJob', { schedule: '0 2 * * *', jobTemplate: jobSpec(parts) }, parts);
}

export function rayService(parts: RayParts = {}): Patch {
  const serveConfigV2 = 'applications:\n  - name: model\n    import_path: model:app\n';
  return rayObject('RayService', { serveConfigV2, rayClusterConfig: clusterSpec(parts) }, parts);
}

/** Two nodes of 8 CPUs and 32Gi, labelled `pool: <name>`. */
export function pool(name: string, spec: Patch = {}): Patch {
  const base = { labels: { pool: name }, allocatable: { cpu: 8, memory: '32Gi' }, maxNodes: 2 };
  return object('rayfit/v1', 'NodePool', name, { spec: patched(base, spec) });
}

/** A ready node of 8 CPUs and 32Gi. */
export function node(name: string, parts: { labels?: Patch; allocatable?: Patch; spec?: Patch } = {}): Patch {
  return object('v1', 'Node', name, {
    metadata: { labels: { [HOSTNAME_LABEL]: name, ...parts.labels } },
    spec: parts.spec,
    status: {
      allocatable: { cpu: '8', memory: '32Gi', pods: '110', ...parts.allocatable },
      conditions: [{ type: 'Ready', status: 'True' }],
    },
  });
}

export function kueueObject(kind: string, name: string, spec?: Patch): Patch {
  return object('kueue.x-k8s.io/v1beta2', kind, name, { spec });
}

/** The metadata that puts a workload in the queue that `queue` makes. */
export const QUEUED = { labels: { 'kueue.x-k8s.io/queue-name': 'team' } };

/** LocalQueue `team`, and ClusterQueue `main` with one resource group that has these quotas, by flavor. */
export function queue(quotas: Readonly<Record<string, Patch>>, spec: Patch = {}): Patch[] {
  const flavors = Object.entries(quotas).map(([name, quota]) => ({
    name,
    resources: Object.entries(quota).map(([resource, nominalQuota]) => ({ name: resource, nominalQuota })),
  }));
  const resourceGroups = [{ coveredResources: Object.keys(Object.values(quotas)[0] ?? {}), flavors }];
  return [
    kueueObject('ClusterQueue', 'main', patched({ namespaceSelector: {}, resourceGroups }, spec)),
    kueueObject('LocalQueue', 'team', { clusterQueue: 'main' }),
  ];
}

const WORKER_PODS = { matchLabels: { 'ray.io/group': 'workers' } };

/** The part of a pod's spec that keeps the pods of the group `workers` in separate domains. */
export function avoiding(topologyKey: string, term: Patch = {}): Patch {
  const terms = [{ topologyKey, labelSelector: WORKER_PODS, ...term }];
  return { affinity: { podAntiAffinity: { requiredDuringSchedulingIgnoredDuringExecution: terms } } };
}

/** The part of a pod's spec that spreads the group `workers` evenly. */
export function spreading(topologyKey: string, constraint: Patch = {}): Patch {
  const base = { topologyKey, maxSkew: 1, whenUnsatisfiable: 'DoNotSchedule', labelSelector: WORKER_PODS };
  return { topologySpreadConstraints: [{ ...base, ...constraint }] };
}
