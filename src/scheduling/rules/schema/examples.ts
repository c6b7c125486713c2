// Small valid objects of the kinds that only the CEL rules' examples need.
import { kueueObject, object, patched, podTemplate } from '../examples';

type Patch = Readonly<Record<string, unknown>>;

/** Two replicated jobs, `first` and `second`. */
export function jobSet(spec: Patch, second: Patch = {}, container: Patch = {}): Patch {
  const template = { spec: { template: podTemplate({ pod: { restartPolicy: 'Never' }, container }) } };
  const replicatedJobs = [
    { name: 'first', template },
    { name: 'second', template, ...second },
  ];
  return object('jobset.x-k8s.io/v1alpha2', 'JobSet', 'demo', { spec: { replicatedJobs, ...spec } });
}

export function karpenterPool(spec: Patch = {}): Patch {
  const nodeClassRef = { group: 'karpenter.k8s.aws', kind: 'EC2NodeClass', name: 'default' };
  const template = { spec: { nodeClassRef, requirements: [] } };
  return object('karpenter.sh/v1', 'NodePool', 'cpu', { spec: patched({ template }, spec) });
}

/** A ClusterQueue with one quota, of 8 CPUs. */
export function clusterQueue(spec: Patch, quota: Patch = {}): Patch {
  const flavors = [{ name: 'cpu', resources: [{ name: 'cpu', nominalQuota: 8, ...quota }] }];
  const resourceGroups = [{ coveredResources: ['cpu'], flavors }];
  return kueueObject('ClusterQueue', 'main', { namespaceSelector: {}, resourceGroups, ...spec });
}
