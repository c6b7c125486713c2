// KubeRay's validation and the pods that it builds, against the operator's own code.
import type { PodTemplateSpec } from '../../src/imports/types';
import { declaredClusterOf, type RayClusterView, type RayGroup } from '../../src/scheduling/kuberay/cluster';
import { podRequests } from '../../src/scheduling/kubernetes/requests';
import { GENERATED_SUFFIX, type KubernetesObject, Manifest } from '../../src/scheduling/model/manifest';
import { resolveTarget } from '../../src/scheduling/options';
import { contextOf } from '../../src/scheduling/ray/start';
import { containerCommand } from '../../src/scheduling/ray/start/command';
import { groupPods, INDEX_LABELS } from '../../src/scheduling/readers/ray/pods';
import type { Suite, SuiteContext, Tally } from '../rig/suite';
import { analyzed, answered, errorsIn, OPTIONS, verdict } from './upstream/answers';
import { inputs } from './upstream/dice';
import { buildableCluster, doubtfulObject } from './upstream/ray-objects';

const TARGET = resolveTarget(OPTIONS);

export const run: Suite = async (context) => {
  await compareValidation(context.tally('validation'));
  await comparePods(context);
};

async function compareValidation(tally: Tally): Promise<void> {
  const objects = inputs(doubtfulObject);
  const refusals = new Map<object, string>();
  const members = objects.flatMap((root) => familyOf(root).map((member) => ({ root, member })));
  for (const [{ root }, { error }] of await answered('rayValidation', members, ({ member }) => member)) {
    if (error !== undefined) refusals.set(root, error);
  }
  for (const object of objects) {
    const error = refusals.get(object);
    const errors = errorsIn(analyzed([object]), 'schema', 'object').map(({ message }) => message);
    const real = verdict(error === undefined);
    tally.compare({ errors, upstream: error, object }, verdict(errors.length === 0), real, `${object.kind} ${real}`);
  }
}

/** An object and those that the operator makes of it, each of which it validates in turn. */
function familyOf(object: KubernetesObject): KubernetesObject[] {
  const { kind, metadata } = object;
  const { jobTemplate, rayClusterSpec, rayClusterConfig, clusterSelector } = object.spec as Record<
    string,
    object | undefined
  >;
  const name = `${metadata?.name}-${GENERATED_SUFFIX}`;
  if (jobTemplate) return [object, ...familyOf({ kind: 'RayJob', metadata: { name }, spec: jobTemplate })];
  const spec = rayClusterSpec ?? rayClusterConfig;
  if (!spec || Object.keys(clusterSelector ?? {}).length > 0) return [object];
  const labels = { 'ray.io/originated-from-crd': kind ?? '' };
  return [object, { kind: 'RayCluster', metadata: { ...metadata, name, labels }, spec }];
}

async function comparePods(context: SuiteContext): Promise<void> {
  const [pods, commands] = [context.tally('pods'), context.tally('start commands')];
  for (const [object, { value, error }] of await answered('rayPods', inputs(buildableCluster, 1.01))) {
    const cluster = declaredClusterOf(new Manifest(object, object));
    if (!value || !cluster) {
      pods.skip(`the operator crashes: ${error}`);
      continue;
    }
    const built = [value.head, ...value.workers];
    for (const [index, group] of cluster.groups.entries()) {
      const real = built[index] ?? {};
      const role = group.isHead ? `head${cluster.autoscaling ? ' with autoscaler' : ''}` : 'worker';
      pods.compare(object, outline(groupPods(cluster, group, TARGET).template.value), outline(real), role);

      const { command = [], args = [] } = real.spec?.containers[0] ?? {};
      const origin = args.join().includes('ulimit') ? 'generated' : "the user's own";
      commands.compare(group.spec.value, commandOf(cluster, group), [...command, ...args], origin);
    }
  }
}

function commandOf(cluster: RayClusterView, group: RayGroup): string[] {
  const { port = '6379' } = cluster.head.spec.value.rayStartParams ?? {};
  const headAddress = `demo-head-svc.ml.svc.cluster.local:${port}`;
  return containerCommand(group.spec.value, { ...contextOf(cluster, group, TARGET), headAddress });
}

/** What bears on a pod's validity and place, without the labels that differ within a group. */
function outline({ metadata, spec = { containers: [] } }: PodTemplateSpec): object {
  const [ray] = spec.containers;
  return {
    labels: Object.fromEntries(Object.entries(metadata?.labels ?? {}).filter(([key]) => !INDEX_LABELS.includes(key))),
    containers: spec.containers.map(({ name }) => name),
    initContainers: (spec.initContainers ?? []).map(({ name }) => name),
    requests: podRequests(spec),
    restartPolicy: spec.restartPolicy,
    ports: ray?.ports?.map(({ name, containerPort }) => [name, containerPort]),
    mounts: (ray?.volumeMounts ?? []).map(({ name, mountPath }) => `${name} at ${mountPath}`).sort(),
    volumes: (spec.volumes ?? []).map(({ name }) => name).sort(),
  };
}
