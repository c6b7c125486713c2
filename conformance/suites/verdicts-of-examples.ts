import { check, type Report, type WorkloadFit } from '../../src/scheduling';
import { ApiError } from '../rig/cluster/api';
import type { ControlPlane } from '../rig/cluster/control-plane';
import type { Manifest } from '../rig/cluster/objects';
import type { Observation } from '../rig/cluster/observe';
import type { Suite, Tally } from '../rig/suite';
import { RENDERERS } from './verdicts/examples';
import { namedPlaces, realPlaces } from './verdicts/places';
import { deployable, isWorkload, observeAfresh, TARGET, turnsOf } from './verdicts/scenario';
import { isSelected, showProgress } from './verdicts/selection';

type Tallies = Readonly<Record<'accepted' | 'reapplied' | 'started' | 'placed', Tally>>;

function whyNotApplied(object: Manifest, { diagnostics }: Report): string | undefined {
  if (object.apiVersion.startsWith('monitoring.coreos.com/')) return "the Prometheus operator's CRDs are not installed";
  const isTooNew = diagnostics.some(({ rule, object: about }) => rule === 'unreleased-field' && isSame(about, object));
  return isTooNew ? 'the object needs a newer KubeRay' : undefined;
}

function isSame({ kind, name }: WorkloadFit['object'], object: Manifest): boolean {
  return kind === object.kind && name === object.metadata.name;
}

/** The webhooks see an update of an object that the controllers have since changed. */
async function reapply(plane: ControlPlane, tally: Tally, name: string, objects: readonly Manifest[]): Promise<void> {
  for (const object of objects) {
    const refusal = await plane.api.apply(object).then(
      () => undefined,
      (error: unknown) => (error instanceof ApiError ? error.message : Promise.reject(error)),
    );
    tally.compare(`${name}: ${object.kind} ${object.metadata.name}`, undefined, refusal);
  }
}

function comparePlaces(
  tally: Tally,
  name: string,
  fit: WorkloadFit,
  seen: readonly Observation[],
  nodes: readonly Manifest[],
): void {
  for (const podSet of fit.podSets) {
    const { pools, ...real } = realPlaces(podSet, fit, seen, nodes);
    const strays = nodes.length > 0 ? pools?.filter((pool) => !podSet.pools.includes(pool)) : [];
    const expected = { ...namedPlaces(podSet), pods: pools && podSet.count, strays: pools && [] };
    const kind = !pools
      ? "by Kueue's assignment"
      : nodes.length === 0
        ? 'with no pools'
        : real.domains.length > 0
          ? 'in their domains'
          : 'in their pools';
    const input = `${name}: ${fit.object.name} ${podSet.name}`;
    showProgress(input, { ...real, pools });
    tally.compare(input, expected, { ...real, pods: pools?.length, strays }, kind);
  }
}

async function compareExample(
  plane: ControlPlane,
  tallies: Tallies,
  name: string,
  given: readonly unknown[],
): Promise<void> {
  const all = deployable(given);
  const pools = (given as Manifest[]).filter(({ apiVersion }) => apiVersion === 'rayfit/v1');
  const report = check([...pools, ...all.filter(({ kind }) => kind !== 'Node')], TARGET);
  const objects = all.filter((object) => {
    const reason = whyNotApplied(object, report);
    if (reason !== undefined) tallies.accepted.skip(reason);
    return reason === undefined;
  });
  const setup = objects.filter((object) => !isWorkload(object));
  const nodes = setup.filter(({ kind }) => kind === 'Node');

  // Workloads may take turns on the same nodes, so each is observed alone. What they share is counted once.
  for (const [index, turn] of turnsOf(objects).entries()) {
    const counted = [...(index === 0 ? setup.filter((object) => !nodes.includes(object)) : []), ...turn];
    const observations = await observeAfresh(plane, [...setup, ...turn], () =>
      reapply(plane, tallies.reapplied, name, counted),
    );
    for (const { object, outcome, message } of observations.filter((each) =>
      counted.includes(each.object as Manifest),
    )) {
      tallies.accepted.compare(`${name}: ${object.kind} ${message}`, false, outcome === 'rejected');
    }

    const [first] = turn;
    const fit = first && report.workloads.find(({ object }) => isSame(object, first));
    if (!first || first.kind.endsWith('CronJob')) continue;
    const seen = observations.slice(setup.length);
    const expected = first.apiVersion.startsWith('kubeflow.org/') ? 'accepted' : 'bound';
    const outcomes = [...new Set(seen.map(({ outcome }) => outcome))].join();
    tallies.started.compare(
      [name, first.metadata.name, ...seen.map(({ message }) => message)],
      [expected, true],
      [outcomes, fit !== undefined && fit.verdict !== 'never'],
      outcomes,
    );
    if (fit) comparePlaces(tallies.placed, name, fit, seen, nodes);
  }
}

export const run: Suite = async (context) => {
  const plane = await context.controlPlane();
  const tallies = {
    accepted: context.tally('objects accepted'),
    reapplied: context.tally('objects applied again'),
    started: context.tally('workloads started'),
    placed: context.tally('pod sets where rayfit said'),
  };
  for (const [name, render] of RENDERERS) {
    if (!isSelected(name)) continue;
    const { documents, objects } = render();
    await compareExample(plane, tallies, name, [...documents, ...objects]);
  }
};
