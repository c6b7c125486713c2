import type { RayGroup } from '../../kuberay/cluster';
import type { RaySelector } from '../../model/demands';
import { entryOf, type Labels } from '../../model/labels';
import { ACCELERATOR_TYPE_PREFIX, type Amounts, describeAmount, rounded } from '../amounts';
import { IMPLICIT_RESOURCE_PREFIX, type Request } from '../autoscaler/request';
import { ACCELERATOR_TYPE_LABEL, type RayNode, rayNodeOf } from '../node';
import { formatExpression, unmetRequirements } from '../selectors';
import type { RayStart } from '../start';
import { TAINT_LABEL_PREFIX } from '../taints';

/** How sure it is that a node lacks something. */
export const Sureness = {
  /** The manifest leaves it open, as it does the memory of a container with no limit. */
  open: 1,
  /** It is an accelerator type that the group does not state, and Ray detects on the running node. */
  undetected: 2,
  /** Only a detection that the manifest gives no reason to expect would provide it. */
  likely: 3,
  sure: 4,
} as const;

/** Ray has these names, but detects both devices as `A100`. */
const NEVER_DETECTED = ['A100-40G', 'A100-80G'];

export interface Lack {
  /** A phrase that follows the group's name: `has GPU 1, not 2`. */
  readonly text: string;
  readonly sureness: number;
  /** The share of what is asked for that is missing. */
  readonly share: number;
}

/** How the nodes of one group stand to one request. */
export interface Match {
  readonly start: RayStart;
  readonly lacks: readonly Lack[];
  /** That of its surest lack, and 0 if it has none. */
  readonly sureness: number;
}

/** The most pods that a group can have. */
export function mostPods(group: RayGroup): number {
  return group.maxCount ?? group.count;
}

/** Every group against a request, the nearest first. */
export function matchesFor(request: Request, starts: readonly RayStart[]): Match[] {
  const matches = starts.map((start): Match => {
    const node = rayNodeOf(start);
    const lacks = [...resourceLacks(request.amounts, node), ...labelLacks(request.selectors, node)];
    return { start, lacks, sureness: surest(lacks) };
  });
  const distance = ({ lacks }: Match): number => lacks.reduce((sum, { share }) => sum + share, 0);
  const rank = ({ start }: Match): number => Number(start.group.isHead);
  return matches.sort((a, b) => a.sureness - b.sureness || distance(a) - distance(b) || rank(a) - rank(b));
}

/** What a node that is exactly this lacks, as phrases. */
export function lacksOfType(request: Request, { resources, labels }: { resources: Amounts; labels: Labels }): string[] {
  const node = { resources, labels, settled: true, mayHaveLabel: () => false, mayHaveResource: () => false };
  return [...resourceLacks(request.amounts, node), ...labelLacks(request.selectors, node)].map(({ text }) => text);
}

function surest(lacks: readonly Lack[]): number {
  return lacks.reduce((most, { sureness }) => Math.max(most, sureness), 0);
}

function statedType({ resources, labels }: RayNode): string | undefined {
  const resource = [...resources.keys()].find((name) => name.startsWith(ACCELERATOR_TYPE_PREFIX));
  return entryOf(labels, ACCELERATOR_TYPE_LABEL) ?? resource?.slice(ACCELERATOR_TYPE_PREFIX.length);
}

/** A group that states its type one way, as a label or a resource, is taken to be detected as that type. */
function typeSureness(node: RayNode, wanted: readonly string[]): number {
  const detectable = wanted.filter((type) => !NEVER_DETECTED.includes(type));
  const stated = statedType(node);
  if (stated === undefined && detectable.length > 0) return Sureness.undetected;
  return stated !== undefined && detectable.includes(stated) ? 0 : Sureness.likely;
}

function resourceLacks(amounts: Amounts, node: RayNode): Lack[] {
  return [...amounts].flatMap(([name, amount]) => {
    const has = node.resources.get(name) ?? (name.startsWith(IMPLICIT_RESOURCE_PREFIX) ? 1 : undefined);
    const sureness = has === undefined ? absenceSureness(name, node) : node.settled ? Sureness.sure : Sureness.open;
    if ((has ?? 0) >= rounded(amount) || sureness === 0) return [];
    const text = has
      ? `has \`${name}\` ${describeAmount(name, has)}, not ${describeAmount(name, amount)}`
      : `${sureness === Sureness.sure ? 'has' : 'states'} no \`${name}\``;
    return { text, sureness, share: 1 - (has ?? 0) / amount };
  });
}

function absenceSureness(name: string, node: RayNode): number {
  if (!node.mayHaveResource(name)) return Sureness.sure;
  if (!node.settled) return Sureness.open;
  if (name.startsWith(ACCELERATOR_TYPE_PREFIX)) return typeSureness(node, [name.slice(ACCELERATOR_TYPE_PREFIX.length)]);
  return node.mayDetect?.(name) ? Sureness.likely : Sureness.open;
}

/** Those of the selector that comes nearest to matching. */
function labelLacks(selectors: readonly RaySelector[], node: RayNode): Lack[] {
  const choices = selectors.map((selector) => selectorLacks(selector, node));
  return choices.sort((a, b) => surest(a) - surest(b) || a.length - b.length)[0] ?? [];
}

function selectorLacks(selector: RaySelector, node: RayNode): Lack[] {
  return unmetRequirements(selector, node.labels).flatMap((requirement) => {
    const { key, values } = requirement;
    const has = entryOf(node.labels, key);
    const isOpen = !node.settled || (has === undefined && node.mayHaveLabel(key));
    const isDetected = node.settled && key === ACCELERATOR_TYPE_LABEL;
    const sureness = !isOpen ? Sureness.sure : isDetected ? typeSureness(node, values) : Sureness.open;
    return sureness === 0 ? [] : { text: describeUnmet(key, has, formatExpression(requirement)), sureness, share: 1 };
  });
}

function describeUnmet(key: string, has: string | undefined, expression: string): string {
  if (has === undefined) return `has no label \`${key}\``;
  if (key.startsWith(TAINT_LABEL_PREFIX) && expression.startsWith('!')) {
    return `has the taint \`${key.slice(TAINT_LABEL_PREFIX.length)}=${has}\`, which is not tolerated`;
  }
  return `has the label \`${key}=${has}\`, which does not match \`${expression}\``;
}
