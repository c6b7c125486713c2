// The demands that a manifest makes without declaring them. A value of the wrong type is left to Ray to refuse.
import type { RayJobSpec, RayServiceSpec } from '../../../imports/types';
import { PLACEMENT_STRATEGIES, type RaySelector } from '../../model/demands';
import type { Field } from '../../model/field';
import { STEPS_PER_UNIT } from '../amounts';
import { IMPLICIT_RESOURCE_PREFIX } from '../autoscaler/request';
import { entriesOfMap, parseJson } from '../json';
import { applicationsOf } from '../serve-config';
import { amountsOf, type Demand, requestOf, type Work } from './demand';

export function entrypointDemands(job: Field<RayJobSpec>): Demand[] {
  const { entrypointNumCpus: cpu, entrypointNumGpus: gpus, entrypointResources = '' } = job.value;
  const amounts = amountsOf({ cpu, gpus, rayResources: numbersIn(parseJson(entrypointResources)) }, 0);
  if (amounts.size === 0) return [];
  const at = job.at(gpus ? 'entrypointNumGpus' : cpu ? 'entrypointNumCpus' : 'entrypointResources');
  return [{ name: 'entrypoint', kind: 'actor', count: 1, bundles: [requestOf(amounts, [])], source: 'entrypoint', at }];
}

/** The deployments whose resources the config states. Those of the others are in the code's decorators. */
export function serveDemands(service: Field<RayServiceSpec>): Demand[] {
  const at = service.get('serveConfigV2');
  const applications = applicationsOf(service);
  return applications.flatMap((application) =>
    application
      .at('deployments')
      .items()
      .flatMap((deployment): Demand[] => {
        const names = [...(applications.length > 1 ? [application] : []), deployment].map((each) =>
          textIn(each.at('name')),
        );
        const name = names.map((each) => each ?? 'default').join('/');
        const replica = groupReplica(deployment) ?? actorReplica(deployment, name);
        return replica ? [{ name, ...replicaCounts(deployment), ...replica, source: 'serve', at }] : [];
      }),
  );
}

type Replica = Pick<Work, 'kind' | 'bundles' | 'strategy'>;

function replicaCounts(deployment: Field): Pick<Demand, 'count' | 'peak'> {
  const [fixed, initial, min, peak] = [
    deployment.at('num_replicas'),
    ...['initial_replicas', 'min_replicas', 'max_replicas'].map((key) => deployment.at('autoscaling_config', key)),
  ].map((field) => (Number.isSafeInteger(field.value) ? numberIn(field) : undefined));
  return { count: fixed ?? initial ?? min ?? 1, peak };
}

function actorReplica(deployment: Field, name: string): Replica | undefined {
  const options = deployment.at('ray_actor_options');
  if (!entriesOfMap(options.value)) return undefined;
  const [cpu, gpus, memory] = ['num_cpus', 'num_gpus', 'memory'].map((key) => numberIn(options.at(key)));
  const perNode = numberIn(deployment.at('max_replicas_per_node'));
  const rayResources = {
    ...numbersIn(options.at('resources').value),
    ...(perNode && { [IMPLICIT_RESOURCE_PREFIX + name]: Math.floor(STEPS_PER_UNIT / perNode) / STEPS_PER_UNIT }),
  };
  const amounts = amountsOf(
    { cpu, gpus, memory, rayResources, accelerator: textIn(options.at('accelerator_type')) },
    1,
  );
  const choices = [options, ...options.at('fallback_strategy').items()];
  return {
    kind: 'actor',
    bundles: [
      requestOf(
        amounts,
        choices.map((each) => selectorIn(each.at('label_selector'))),
      ),
    ],
  };
}

function groupReplica(deployment: Field): Replica | undefined {
  const selectors = deployment.at('placement_group_bundle_label_selector').items().map(selectorIn);
  const bundles = deployment
    .at('placement_group_bundles')
    .items()
    .map(({ value }, index) => {
      const selector = selectors[selectors.length === 1 ? 0 : index] ?? {};
      return requestOf(amountsOf({ rayResources: numbersIn(value) }, 0), [selector]);
    });
  const strategy =
    PLACEMENT_STRATEGIES.find((each) => each === deployment.at('placement_group_strategy').value) ?? 'PACK';
  return bundles.length > 0 ? { kind: 'placement group', bundles, strategy } : undefined;
}

function isAmount(value: unknown): value is number {
  return typeof value === 'number' && Number.isFinite(value) && value >= 0;
}

function numberIn({ value }: Field): number | undefined {
  return isAmount(value) ? value : undefined;
}

function textIn({ value }: Field): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

function numbersIn(map: unknown): Record<string, number> {
  return Object.fromEntries(
    [...(entriesOfMap(map) ?? [])].filter((entry): entry is [string, number] => isAmount(entry[1])),
  );
}

function selectorIn({ value }: Field): RaySelector {
  const entries = [...(entriesOfMap(value) ?? [])];
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
}
