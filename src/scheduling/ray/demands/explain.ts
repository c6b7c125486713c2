import { describeGroup } from '../../kuberay/cluster';
import type { Finding } from '../../model/finding';
import { describeLabels } from '../../model/labels';
import { counted } from '../../model/wording';
import { describeAmounts } from '../amounts';
import { IMPLICIT_RESOURCE_PREFIX, type Request } from '../autoscaler/request';
import { describeDemand } from './demand';
import { type Match, mostPods, Sureness } from './hosts';
import type { Obstacle, Verdict } from './verdict';

type Explanation = Omit<Finding, 'at'>;
type Of<Kind> = Extract<Obstacle, { kind: Kind }>;

/** For a message: `CPU 1, GPU 1 on a node with tier=spot`. */
export function describeRequest({ amounts, selectors }: Request): string {
  const visible = new Map([...amounts].filter(([name]) => !name.startsWith(IMPLICIT_RESOURCE_PREFIX)));
  const choices = selectors.map((selector) => describeLabels(selector) || 'any labels');
  return describeAmounts(visible) + (choices.length > 0 ? ` on a node with ${choices.join(', or else ')}` : '');
}

export function describeLacks({ start, lacks }: Match): string {
  return `${describeGroup(start.group)} ${lacks.map(({ text }) => text).join(', and ')}`;
}

/** The verdict's obstacle, in words. */
export function explain(verdict: Verdict): Finding | undefined {
  const { obstacle, demand } = verdict;
  if (!obstacle) return undefined;
  const explanation =
    obstacle.kind === 'no-host'
      ? noHost(verdict, obstacle)
      : obstacle.kind === 'too-many'
        ? tooMany(verdict, obstacle)
        : notFromZero(verdict, obstacle);
  return { at: demand.at, ...explanation, unproven: explanation.unproven || demand.source !== 'declared' };
}

function needs({ demand }: Verdict, piece: Request): string {
  const subject =
    demand.strategy === 'STRICT_PACK'
      ? 'its bundles need, in one pod,'
      : demand.strategy
        ? 'a bundle needs'
        : 'it needs';
  return `${subject} ${describeRequest(piece)}`;
}

function noHost(verdict: Verdict, { piece, nearest }: Of<'no-host'>): Explanation {
  const isSure = nearest.sureness === Sureness.sure;
  return {
    message: `no group of \`${verdict.cluster.manifest.name}\` ${isSure ? 'can' : 'is known to be able to'} run ${describeDemand(verdict.demand)}`,
    notes: [needs(verdict, piece), { text: `nearest: ${describeLacks(nearest)}`, at: nearest.start.group.spec }],
    help: 'ask for less, or give a group what it lacks: one pod must hold it all',
    unproven: !isSure,
  };
}

function notFromZero(verdict: Verdict, { piece, start, lacks }: Of<'not-from-zero'>): Explanation {
  const group = describeGroup(start.group);
  return {
    message: `the autoscaler will not start ${group} from zero for ${describeDemand(verdict.demand)}`,
    notes: [
      needs(verdict, piece),
      { text: `as the autoscaler reads it, ${group} ${lacks.join(', and ')}`, at: start.group.spec },
    ],
    help: "state it in the group's `resources` or `labels`, or set `minReplicas` to 1",
    unproven: true,
  };
}

function tooMany({ demand, hosts, cluster }: Verdict, { most, wanted, isProven }: Of<'too-many'>): Explanation {
  const name = describeDemand(demand);
  const field = cluster.autoscaling ? 'maxReplicas' : 'replicas';
  const limits = hosts.map(({ start: { group } }) => ({
    text: `${describeGroup(group)} can take it, and has at most ${counted(mostPods(group), 'pod')}`,
    at: group.isHead ? group.spec : group.spec.at(field),
  }));
  return {
    message:
      most === 0
        ? `\`${cluster.manifest.name}\` never has room for ${name}`
        : `only ${most} of the ${wanted} of ${name} can run at once`,
    notes: [
      ...demand.bundles.map(
        (bundle) =>
          `${demand.strategy ? `${counted(bundle.count, 'bundle')} of` : 'each needs'} ${describeRequest(bundle)}`,
      ),
      ...(demand.strategy === 'STRICT_SPREAD' ? ['`STRICT_SPREAD` needs a pod for each bundle'] : []),
      ...limits,
    ],
    help: `raise \`${field}\` of a group that can take it, or ask for fewer`,
    unproven: !isProven,
  };
}
