import { versionsOf } from '../kubernetes/schema/api-groups';
import { ELASTIC_ANNOTATION } from '../kueue/queue-name';
import { groupOf } from '../model/kinds';
import type { Manifest } from '../model/manifest';
import { isMapping } from '../model/mapping';
import type { Target } from '../options';
import { type Delta, deltasOf, nameOfItem } from './deltas';
import { isBuiltIn } from './immutable';

const LAST_APPLIED = 'kubectl.kubernetes.io/last-applied-configuration';

type Defaults = readonly (readonly [place: RegExp, value: unknown])[];

/** The defaults that the API server gives its own kinds, which no schema holds, by the end of the path. */
const BUILT_IN_DEFAULTS: Defaults = [
  [/^spec\.(?:replicas|parallelism)$/, 1],
  [/^spec\.backoffLimit$/, 6],
  [/^spec\.suspend$/, false],
  [/^spec\.completionMode$/, 'NonIndexed'],
  [/^spec\.podManagementPolicy$/, 'OrderedReady'],
  [/^spec\.type$/, 'ClusterIP'],
  [/^type$/, 'Opaque'],
  [/^preemptionPolicy$/, 'PreemptLowerPriority'],
  [/spec\.restartPolicy$/, 'Always'],
  [/spec\.dnsPolicy$/, 'ClusterFirst'],
  [/spec\.schedulerName$/, 'default-scheduler'],
  [/spec\.terminationGracePeriodSeconds$/, 30],
  [/\.terminationMessagePath$/, '/dev/termination-log'],
  [/\.terminationMessagePolicy$/, 'File'],
  [/\.protocol$/, 'TCP'],
];

/** Those that JobSet's webhook gives. */
const JOB_SET_DEFAULTS: Defaults = [
  [/\.completionMode$/, 'Indexed'],
  [/spec\.restartPolicy$/, 'OnFailure'],
  [/^spec\.successPolicy\.operator$/, 'All'],
  [/\.startupPolicyOrder$/, 'AnyOrder'],
  [/^spec\.network\.(?:enableDNSHostnames|publishNotReadyAddresses)$/, true],
];

/** The differences that an apply would write. A value of unknown type is compared as it is written. */
export function deltasBetween(old: Manifest, next: Manifest, target: Target, areTyped: boolean): Delta[] {
  const served = versionsOf(groupOf(next.apiVersion), next.kind).find(
    ({ apiVersion }) => apiVersion === next.apiVersion,
  );
  const [before, after] = [old, next].map((manifest) => authored(areTyped ? manifest.body : manifest.source));
  const deltas = deltasOf(before, after, areTyped ? served?.schema(target) : undefined);
  return deltas.filter((delta) => !onlyStatesDefault(delta, old));
}

/** The object without what the cluster writes into it. */
function authored(object: unknown): unknown {
  const { status, metadata, ...rest } = isMapping(object) ? object : { status: undefined, metadata: undefined };
  const { labels, annotations } = isMapping(metadata) ? metadata : { labels: undefined, annotations: undefined };
  const own = Object.entries(isMapping(annotations) ? annotations : {}).filter(([key]) => key !== LAST_APPLIED);
  return { metadata: { labels, annotations: Object.fromEntries(own) }, ...rest };
}

function onlyStatesDefault({ shape, before, after }: Delta, old: Manifest): boolean {
  const defaults = old.type === 'JobSet' ? JOB_SET_DEFAULTS : isBuiltIn(old.apiVersion) ? BUILT_IN_DEFAULTS : [];
  // Kueue gave the templates of an elastic workload its gate at creation.
  const isElastic = old.annotation(ELASTIC_ANNOTATION) === 'true';
  if (isElastic && shape.endsWith('.schedulingGates[]') && nameOfItem(after) === ELASTIC_ANNOTATION) return true;
  // A Job gets its one completion only when it is created with no parallelism either.
  if (shape === 'spec.completions') return !before && after === 1 && !old.root.at('spec', 'parallelism').present();
  return defaults.some(([place, value]) => place.test(shape) && (before ?? value) === (after ?? value));
}
