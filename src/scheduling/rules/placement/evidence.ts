// Words and places that several placement rules share.
import { containerRequests } from '../../kubernetes/requests';
import { mostThatFit } from '../../kubernetes/packing';
import type { Problem } from '../../kubernetes/packing/problem';
import { describeNodes, scarcestResource } from '../../kubernetes/scheduler/ceiling';
import { mostFreeOn, type NodeClass } from '../../kubernetes/scheduler/cluster';
import type { Demand } from '../../kubernetes/scheduler/demands';
import { type Layout, roomByClass } from '../../kubernetes/scheduler/layout';
import type { Field } from '../../model/field';
import type { Note } from '../../model/finding';
import { describeLabels } from '../../model/labels';
import { formatQuantity } from '../../model/quantity';
import { counted, listed } from '../../model/wording';
import type { PodSet } from '../../model/workload';

const MOST_NOTES = 4;

export function nameOf({ podSet }: Pick<Demand, 'podSet'>): string {
  return `\`${podSet.name}\``;
}

export function specField({ podSet }: Demand, ...path: string[]): Field {
  return podSet.template.at('spec', ...path);
}

/** One note for each of the first few, then how many are left. */
export function notesOn<T>(items: readonly T[], note: (item: T) => Note): Note[] {
  const shown = items.length > MOST_NOTES + 1 ? items.slice(0, MOST_NOTES) : items;
  const rest = items.length - shown.length;
  return [...shown.map(note), ...(rest > 0 ? [`and likewise for ${rest} more`] : [])];
}

export function flavorNotes({ assignment }: Demand): Note[] {
  if (assignment === undefined || Object.keys(assignment.nodeSelector).length === 0) return [];
  const selector = describeLabels(assignment.nodeSelector);
  return [`Kueue gives it the flavor ${listed(assignment.flavors)}, which adds the node selector \`${selector}\``];
}

/** Where the user states the largest share of a resource, or else the pod's containers. */
export function resourceField({ template, addedContainers }: PodSet, resource: string): Field {
  const spec = template.get('spec');
  const share = ({ value }: Field<Parameters<typeof containerRequests>[0]>): bigint =>
    containerRequests(value).get(resource) ?? 0n;
  const containers = [...spec.get('containers').items(), ...spec.get('initContainers').items()]
    .filter(({ value }) => !addedContainers?.has(value.name))
    .sort((a, b) => Number(share(b) - share(a)));
  const places = [spec, ...containers].flatMap((owner: Field) =>
    ['requests', 'limits'].map((side) => owner.at('resources', side, resource)),
  );
  return places.find(({ value }) => value !== undefined) ?? containers[0]?.at('resources') ?? spec;
}

/** ``4 `nvidia.com/gpu` per node``, with what DaemonSets take. */
export function describeOffer(nodes: NodeClass, resource: string): string {
  const free = mostFreeOn(nodes, resource) ?? 0n;
  const amount = `${formatQuantity(free, resource)} \`${resource}\``;
  if (nodes.groups[0].limits) return `a limit of ${amount}`;
  const taken = nodes.daemonLoad.get(resource);
  const daemons = nodes.daemons.filter(({ load }) => load.get(resource)).map(({ manifest }) => manifest.name);
  const offer = free === 0n ? `no \`${resource}\`` : `${amount}${nodes.count === 1 ? '' : ' per node'}`;
  return taken ? `${offer} (after ${formatQuantity(taken, resource)} for the DaemonSet ${listed(daemons)})` : offer;
}

/** For each kind of node that the pods can use, how many it holds and why no more. */
export function roomNotes(layout: Layout, problem: Problem, demand: Demand): Note[] {
  const usable = [...roomByClass(layout, problem, demand)].filter(([, room]) => room > 0);
  return notesOn(usable, ([nodes, room]) => {
    const { name, pods } = scarcestResource(demand, nodes);
    const need = formatQuantity(demand.needs.get(name) ?? 0n, name);
    const size = nodes.groups[0].limits || nodes.groups[0].hosts ? '' : ` (${counted(nodes.count, 'node')})`;
    const why = pods === Infinity ? '' : `: ${describeOffer(nodes, name)}, and a pod takes ${need}`;
    const text = `room for ${counted(room, 'pod')} on ${describeNodes([nodes])}${size}${why}`;
    return { text, at: nodes.groups[0].manifest.nameField };
  });
}

/** The field that sets how many of the pods there are. */
export function countField({ workload, podSet }: Demand): Field {
  return podSet.count === 1 && workload.copies > 1 ? (workload.copiesField ?? podSet.countField) : podSet.countField;
}

/** A field next to the one that holds a set's count, such as a Ray group's `maxReplicas`. */
export function besideCount({ countField }: PodSet, key: string): Field {
  return countField.manifest.root.at(...countField.path.slice(0, -1), key);
}

/** ``lower `replicas` to 4, or add nodes``. With no count that works, only the other fix. */
export function lowerTo(demand: Demand, pods: number, otherwise: string): string {
  const { podSet, workload } = demand;
  const field = countField(demand);
  const step = field === podSet.countField ? (podSet.podsPerReplica ?? 1) * workload.copies : 1;
  const replicas = Math.floor(pods / step);
  if (typeof field.value !== 'number' || replicas < 1 || pods >= demand.count) return otherwise;
  // Where the field is not a plain multiplier, as with a size that includes a leader, give the pods instead.
  const isPlain = field.value * step === demand.count;
  return `${isPlain ? `lower \`${field.path.at(-1)}\` to ${replicas}` : `ask for at most ${counted(pods, 'pod')}`}, or ${otherwise}`;
}

export function mostOf(layout: Layout, problem: Problem, demand: Demand): number {
  return Math.min(demand.count - 1, mostThatFit(problem, layout.demands.indexOf(demand)));
}

/** The other pods that can use a node that these can. */
export function rivalsOf(layout: Layout, problem: Problem, demand: Demand): Demand[] {
  const own = roomByClass(layout, problem, demand);
  const competes = (other: Demand): boolean =>
    [...roomByClass(layout, problem, other)].some(([nodes, room]) => room > 0 && own.get(nodes));
  return layout.demands.filter((other) => other !== demand && other.count > 0 && competes(other));
}

/** `` `workers` asks for 9 pods, and at most 8 fit`` */
export function describeExcess(demand: Demand, most: number): string {
  return `${nameOf(demand)} asks for ${counted(demand.count, 'pod')}, and ${most === 0 ? 'none fits' : `at most ${most} ${most === 1 ? 'fits' : 'fit'}`}`;
}
