import { CustomResource } from '@pulumi/kubernetes/apiextensions';
import type { EngineEvent } from '@pulumi/pulumi/automation';
import { App } from 'cdk8s';
import { RayClusterChart, WorkerGroup } from '../../src';
import { Manifests } from '../../src/pulumi';
import { reference } from '../rig/cluster/objects';
import { createStack } from '../rig/pulumi';
import type { Suite } from '../rig/suite';
import { type RayCluster, scale } from './pulumi/autoscaler';

const CHANGES = ['none', 'head', 'worker', 'group'] as const;
const MARK = 'changed';
const SCALED_TO = 2;

type Change = (typeof CHANGES)[number];

/** `conflict` fails and changes nothing, `reset` applies the change and loses `replicas`, and `dropped` does nothing. */
type Outcome = 'same' | 'applied' | 'reset' | 'conflict' | 'dropped';

interface Candidate {
  readonly deploy: (name: string, chart: RayClusterChart) => void;
  /** For each of `CHANGES`. */
  readonly outcomes: readonly Outcome[];
  /** The same with `--refresh`, where that differs. */
  readonly refreshed?: readonly Outcome[];
}

const appOf = (chart: RayClusterChart): App => chart.node.root as App;

/** The two that we offer, and the three that they were chosen over. */
const CANDIDATES: Record<string, Candidate> = {
  default: {
    deploy: (name, chart) => new Manifests(name, { app: appOf(chart) }),
    outcomes: ['same', 'conflict', 'conflict', 'conflict'],
  },
  forced: {
    deploy: (name, chart) => new Manifests(name, { app: appOf(chart), forceUpdates: true }),
    outcomes: ['same', 'reset', 'reset', 'reset'],
    refreshed: ['same', 'applied', 'applied', 'applied'],
  },
  'no-options': {
    deploy: (name, { apiObject }) => {
      const object = apiObject.toJson();
      // As under a queue. Without it, this candidate behaves like the default.
      object.spec.workerGroupSpecs[0].replicas = 0;
      new CustomResource(name, object);
    },
    outcomes: ['same', 'conflict', 'conflict', 'conflict'],
    refreshed: ['conflict', 'conflict', 'conflict', 'conflict'],
  },
  'only-force': {
    deploy: (name, { apiObject }) => {
      apiObject.metadata.addAnnotation('pulumi.com/patchForce', 'true');
      new CustomResource(name, apiObject.toJson());
    },
    outcomes: ['same', 'reset', 'reset', 'reset'],
  },
  'ignore-list': {
    deploy: (name, { apiObject }) =>
      new CustomResource(name, apiObject.toJson(), { ignoreChanges: ['spec.workerGroupSpecs'] }),
    outcomes: ['same', 'applied', 'dropped', 'dropped'],
  },
};

function chartOf(name: string, change: Change): RayClusterChart {
  const env = (part: Change): Record<string, string> => (change === part ? { MARK } : {});
  const chart = new RayClusterChart(new App(), name, { rayVersion: '2.56.0', head: { env: env('head') } });
  new WorkerGroup(chart, 'cpu', { replicas: { min: 0, max: 4 }, env: env('worker') });
  if (change === 'group') new WorkerGroup(chart, MARK, { replicas: { min: 0, max: 4 } });
  return chart;
}

function outcomeOf(live: RayCluster | undefined, change: Change, failure: string | undefined): string {
  const isApplied = JSON.stringify(live?.spec).includes(MARK);
  const keepsSize = live?.spec.workerGroupSpecs[0]?.replicas === SCALED_TO;
  if (failure !== undefined)
    return failure.includes('apply conflict') && keepsSize && !isApplied ? 'conflict' : failure;
  if (!keepsSize) return isApplied ? 'reset' : 'reset for nothing';
  if (change === 'none') return 'same';
  return isApplied ? 'applied' : 'dropped';
}

/** Makes a cluster for each candidate and change, scales them all, and then runs one update. */
export const run: Suite = async (context) => {
  for (const refresh of [false, true]) {
    const plane = await context.controlPlane();
    const tally = context.tally(`updates after scaling, with${refresh ? '' : 'out'} a refresh`);
    const cases = Object.entries(CANDIDATES).flatMap(([title, { deploy, outcomes, refreshed = outcomes }]) =>
      CHANGES.map((change, index) => {
        const name = `${title}-${change}`;
        const expected = (refresh ? refreshed : outcomes)[index];
        return { name, change, deploy, expected, cluster: reference('ray.io/v1', 'RayCluster', name) };
      }),
    );
    let isUpdate = false;
    const stack = await createStack(plane, async () => {
      for (const { name, change, deploy } of cases) deploy(name, chartOf(name, isUpdate ? change : 'none'));
    });
    await stack.up();
    for (const { cluster } of cases) await scale(plane.api, cluster, SCALED_TO);

    isUpdate = true;
    const failures = new Map<string | undefined, string>();
    const onEvent = ({ diagnosticEvent: event }: EngineEvent): void => {
      if (event?.severity === 'error') failures.set(event.urn?.split(/[:/]/).at(-1), event.message);
    };
    // Conflicts fail the update as a whole.
    await stack.up({ refresh, continueOnError: true, onEvent }).catch(() => undefined);
    for (const { name, change, expected, cluster } of cases) {
      tally.compare(name, expected, outcomeOf(await plane.api.get(cluster), change, failures.get(name)));
    }
  }
};
