import { describeGroup, type RayClusterView, rayClustersOf } from '../kuberay/cluster';
import type { Manifest } from '../model/manifest';
import type { Scope } from '../scope';
import { type Launches, launchesOf, scalesUp } from './autoscaler/launches';
import { type Room, roomFor } from './autoscaler/room';
import { MODELLED_RAY_VERSION } from './autoscaler/schedule';
import { usesAutoscalerV1 } from './autoscaler/version';
import { type Demand, describeDemand } from './demands/demand';
import { describeLacks, describeRequest, explain } from './demands/explain';
import { type Verdict, verdictsOn } from './demands/verdict';

export interface PlannedDemand extends Pick<Demand, 'name' | 'kind' | 'source' | 'count' | 'strategy'> {
  /** What one of them asks for, in words: one request, or a placement group's bundles. */
  readonly needs: readonly { readonly count: number; readonly text: string }[];
  /** The groups that can run it. */
  readonly groups: readonly string[];
  /** How many are left waiting after the launches. Absent when the plan gave up. */
  readonly waiting?: number;
  /** Why it waits: a headline, then the evidence. Empty when it does not. */
  readonly reasons: readonly string[];
}

/** What Ray would do with the demands on one cluster, all made at once when it has just started. */
export interface RayPlan {
  readonly manifest: Manifest;
  /** Whether it has an autoscaler that works. Without one nothing is launched. */
  readonly autoscaling: boolean;
  readonly demands: readonly PlannedDemand[];
  /** The head, then the worker groups, counted in pods. `launches` is absent when the plan gave up. */
  readonly groups: readonly { readonly name: string; readonly running: number; readonly launches?: number }[];
  /** Whether Kueue and Kubernetes can place the cluster with those launches. */
  readonly placement: Pick<Room, 'verdict' | 'reasons'>;
  /** Where the plan may differ from what happens, and why. */
  readonly unchecked: readonly string[];
}

/** A plan for each Ray cluster that the scope's objects create. */
export function rayPlansOf(scope: Scope): RayPlan[] {
  return rayClustersOf(scope).map((cluster) => {
    const launches = launchesOf(cluster, scope);
    const verdicts = verdictsOn(cluster, scope);
    const gaveUp = 'there are too many demands to plan one by one';
    const { verdict, reasons }: Room = launches
      ? roomFor(cluster, launches, scope)
      : { verdict: 'unknown', reasons: [gaveUp] };
    return {
      manifest: cluster.manifest,
      autoscaling: scalesUp(cluster),
      demands: verdicts.map((each) => plannedDemand(each, launches)),
      groups: cluster.groups.map((group) => ({
        name: group.name,
        running: group.count,
        ...(launches && { launches: launches.pods.get(group) ?? 0 }),
      })),
      placement: { verdict, reasons },
      unchecked: [...(launches ? [] : [gaveUp]), ...caveatsOf(cluster, verdicts)],
    };
  });
}

function plannedDemand(verdict: Verdict, launches: Launches | undefined): PlannedDemand {
  const { name, kind, source, count, strategy, bundles } = verdict.demand;
  const waiting = launches?.waiting.get(verdict.demand);
  return {
    ...{ name, kind, source, count, ...(strategy && { strategy }) },
    needs: bundles.map((bundle) => ({ count: bundle.count, text: describeRequest(bundle) })),
    groups: verdict.hosts.map(({ start }) => start.group.name),
    ...(waiting !== undefined && { waiting }),
    reasons: waiting === 0 ? [] : reasonsToWait(verdict, waiting !== undefined),
  };
}

function reasonsToWait(verdict: Verdict, isKnownToWait: boolean): string[] {
  const { message, notes = [] } = explain(verdict) ?? {};
  if (message) return [message, ...notes.map((note) => (typeof note === 'string' ? note : note.text))];
  if (!isKnownToWait) return [];
  if (verdict.doubt) return ['only a running node can tell whether it fits', describeLacks(verdict.doubt)];
  const groups = verdict.hosts.map(({ start }) => describeGroup(start.group));
  return [`no room is left for it on ${groups.join(' or ')}`];
}

function* caveatsOf(cluster: RayClusterView, verdicts: readonly Verdict[]): Iterable<string> {
  if (cluster.service) yield 'a Serve deployment is planned only if `serveConfigV2` states its resources';
  if (verdicts.length === 0) return;
  if (cluster.autoscaling && !scalesUp(cluster))
    yield 'the autoscaler cannot read the cluster spec, and launches nothing';
  if (scalesUp(cluster) && usesAutoscalerV1(cluster)) {
    yield `it runs autoscaler v1, and the plan is that of v2 in Ray ${MODELLED_RAY_VERSION}`;
  }
  for (const { demand, doubt } of verdicts) {
    if (doubt) yield `${describeDemand(demand)} rests on what a running node has: ${describeLacks(doubt)}`;
  }
}
