// The flavors and topology domains that one workload gets on an empty cluster, against Kueue's own assigner.
import { admissionOf } from '../../../src/scheduling/kueue/admission';
import type { KubernetesObject } from '../../../src/scheduling/model/manifest';
import type { DomainFit } from '../../../src/scheduling/model/report';
import { workloadsOf } from '../../../src/scheduling/readers';
import { REFUSING_STAGES } from '../../../src/scheduling/rules/rule';
import type { Admission, Answer } from '../../rig/oracle';
import type { Tally } from '../../rig/suite';
import { analyzed, answered, errorsIn } from './answers';
import { type Dice, inputs } from './dice';
import { forKueue, forRayfit, type Scenario } from './queues';

/** What one pod set gets. Each domain is its values, and its count. */
interface Grant {
  readonly count: number;
  readonly flavors: readonly string[];
  readonly domains: readonly string[];
}

type Outcome = 'refused by a webhook' | 'never admitted' | Record<string, Grant>;

export async function compareAdmission(tally: Tally, scenarioOf: (dice: Dice) => Scenario): Promise<void> {
  for (const [scenario, answer] of await answered('admission', inputs(scenarioOf), forKueue)) {
    const analysis = analyzed(forRayfit(scenario));
    const errors = errorsIn(analysis, ...REFUSING_STAGES).map(({ message }) => message);
    const input = { errors, upstream: answer.error ?? answer.value.message, scenario };
    const expected = errors.length > 0 ? 'refused by a webhook' : predicted(analysis, scenario);
    if (expected === undefined) tally.skip(`rayfit says unknown, and it is ${titleOf(answer)}`);
    else tally.compare(input, expected, outcomeOf(answer), titleOf(answer));
  }
}

function predicted({ scope }: ReturnType<typeof analyzed>, scenario: Scenario): Outcome | undefined {
  const [admission] = workloadsOf(scope).map((workload) => admissionOf(workload, scope));
  if (admission?.status === 'never') return 'never admitted';
  if (admission?.status !== 'admitted') return undefined;
  const grants = admission.assignments.map(({ podSet, count, flavors, domains = [] }): [string, Grant] => [
    podSet.name,
    {
      count,
      flavors: flavors.toSorted(),
      domains: domains
        .map((domain) => `${scenario.pool ? listedName(domain, scenario) : domain.values.at(-1)} x${domain.count}`)
        .sort(),
    },
  ]);
  return Object.fromEntries(grants);
}

function outcomeOf({ value }: Answer<Admission>): Outcome {
  if (!value) return 'refused by a webhook';
  if (!value.admitted) return 'never admitted';
  const grants = value.podSets.map(({ name, count, flavors = {}, domains = [] }): [string, Grant] => [
    name,
    {
      count,
      flavors: [...new Set(Object.values(flavors))].sort(),
      domains: domains.map((domain) => `${domain.values.at(-1)} x${domain.count}`).sort(),
    },
  ]);
  return Object.fromEntries(grants);
}

/** The name that a pool's numbered domain has among the listed nodes. */
function listedName({ levels, values }: DomainFit, { nodes }: Scenario): string | undefined {
  let within = nodes.map((node) => (node as KubernetesObject).metadata?.labels ?? {});
  let name: string | undefined;
  for (const [depth, level] of levels.entries()) {
    name = [...new Set(within.map((labels) => labels[level]))][Number(values[depth]?.slice(1)) - 1];
    within = within.filter((labels) => labels[level] === name);
  }
  return name;
}

function titleOf({ value }: Answer<Admission>): string {
  if (!value) return 'refused by a webhook';
  return value.admitted ? `admitted${value.attempts > 1 ? ' on a retry' : ''}` : 'never admitted';
}
