import * as plus from 'cdk8s-plus-28';
import { analyze } from '../../scheduling/analysis';
import { demandsOf } from '../../scheduling/kubernetes/scheduler/demands';
import { describeObject } from '../../scheduling/model/manifest';
import { groupBy, memoize } from '../../scheduling/model/memoize';
import { DEFAULT_GPU_RESOURCE } from '../../scheduling/model/node-pool';
import { UNIT } from '../../scheduling/model/quantity';
import { formatResources, type Resources, scaleResources, sumResources } from '../../scheduling/model/resources';
import type { Workload } from '../../scheduling/model/workload';
import { WORKLOAD_KINDS, workloadsOf } from '../../scheduling/readers';
import type { PropSite } from '../props/props-error';
import { type ResourceAmounts, resourceAmountsShape, resourceList } from '../props/resource-amounts';
import { count, unlessEmpty } from '../props/schemas';
import { appStateOf } from '../synth/app-state';
import { enlist } from '../synth/hook';
import { RenderPass } from '../synth/render-pass';
import { patchSpec, type SpecPatchProps, specPatchShape, type Subject, switchOr } from './subject';

/**
 * A ResourceQuota on the requests of the chart's whole namespace, named after the chart. With any amount given, only
 * those are limited; `gpus` counts `nvidia.com/gpu`. With none, it is the most that the App's pods there can request.
 */
export interface ResourceQuotaOptions extends ResourceAmounts, SpecPatchProps {
  /** Pods. @default - not stated */
  readonly pods?: number;
}

export const resourceQuotaSchema = switchOr<ResourceQuotaOptions>({
  ...resourceAmountsShape,
  ...specPatchShape,
  pods: count().optional(),
});

/** The kinds that make pods, or add to what those request. */
const SIZING_KINDS = new Set<string>([
  ...WORKLOAD_KINDS,
  'LimitRange',
  'RuntimeClass',
  'TrainingRuntime',
  'ClusterTrainingRuntime',
]);

export function addResourceQuota({ chart, name }: Subject, options: ResourceQuotaOptions, site: PropSite): void {
  const pods = options.pods === undefined ? undefined : { pods: String(options.pods) };
  const given = unlessEmpty({ ...resourceList(options, DEFAULT_GPU_RESOURCE, site), ...pods });
  const amounts = (): Record<string, string> =>
    given ?? RenderPass.run(chart, (pass) => formatResources(peakOf(pass, chart.namespace ?? 'default', site)));
  const hard = (): Record<string, string> =>
    Object.fromEntries(
      Object.entries(amounts()).map(([key, amount]) => [key === 'pods' ? key : `requests.${key}`, amount]),
    );

  const quota = new plus.k8s.KubeResourceQuota(chart, 'ResourceQuota', { metadata: { name }, spec: {} });
  enlist(quota, { validate: amounts });
  patchSpec(quota, () => [{ hard: hard() }, options.spec]);
}

/** The App's workloads as the checker reads them, with all that their operators add. */
const readWorkloads = memoize((pass: RenderPass) => {
  const sizing = pass.apiObjects.filter(({ kind }) => SIZING_KINDS.has(kind));
  const options = sizing[0] && appStateOf(sizing[0]).configured?.options;
  const { scope } = analyze(
    sizing.map((each) => pass.render(each)),
    options ?? {},
  );
  return { scope, byNamespace: groupBy(workloadsOf(scope), ({ manifest }) => manifest.namespace) };
});

function peakOf(pass: RenderPass, namespace: string, site: PropSite): Resources {
  const { scope, byNamespace } = readWorkloads(pass);
  const demands = (byNamespace.get(namespace) ?? []).flatMap((workload) => demandsOf(workload, scope));
  const shares = demands.map(({ workload, podSet, requests }) => {
    const most = Math.max(podSet.count, podSet.maxCount ?? 0);
    if (most === Infinity) {
      const message = `cannot be derived: \`${podSet.name}\` of ${describeObject(workload.manifest.reference)} has no maximum`;
      throw site.error(message, 'give that group a maximum, or give the quota its amounts');
    }
    return scaleResources(new Map(requests).set('pods', UNIT), most * copiesDuringUpdate(workload));
  });
  return sumResources(shares);
}

/** An update that starts new pods before it stops the old ones would wait for ever on a quota without room for both. */
function copiesDuringUpdate({ manifest, copies }: Workload): number {
  if (manifest.is('RayService')) return manifest.body.spec?.upgradeStrategy?.type === 'None' ? 1 : 2;
  if (!manifest.is('Deployment') || manifest.root.at('spec', 'strategy', 'type').value === 'Recreate') return copies;
  const surge = manifest.root.at('spec', 'strategy', 'rollingUpdate', 'maxSurge').value ?? '25%';
  return copies + (typeof surge === 'string' ? Math.ceil((copies * parseInt(surge)) / 100) || 0 : Number(surge));
}
