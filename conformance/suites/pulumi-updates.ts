import { CustomResource } from '@pulumi/kubernetes/apiextensions';
import { App, Testing } from 'cdk8s';
import { RayClusterChart, WorkerGroup } from '../../src';
import { createStack } from '../rig/pulumi';
import type { Suite } from '../rig/suite';
import { type RayCluster, scale } from './pulumi/autoscaler';

const FIELDS = ['spec.workerGroupSpecs[*].replicas', 'spec.workerGroupSpecs[*].scaleStrategy'];
const CHANGES = ['none', 'head', 'worker'] as const;
const SCALED_TO = 2;

type Change = (typeof CHANGES)[number];

interface Candidate {
  readonly ignoreChanges?: string[];
  readonly force?: boolean;
  /** Whether the group states `replicas`, as it does under a queue. */
  readonly statesReplicas?: boolean;
}

const CANDIDATES: Record<string, Candidate> = {
  plain: {},
  'plain-stated': { statesReplicas: true },
  ignore: { ignoreChanges: FIELDS },
  'ignore-stated': { ignoreChanges: FIELDS, statesReplicas: true },
  'ignore-list': { ignoreChanges: ['spec.workerGroupSpecs'] },
  force: { force: true },
  'force-ignore': { force: true, ignoreChanges: FIELDS },
  'force-ignore-stated': { force: true, ignoreChanges: FIELDS, statesReplicas: true },
};

function cluster(name: string, { force, statesReplicas }: Candidate, change: Change): RayCluster {
  const env = (part: Change): Record<string, string> => (change === part ? { CHANGED: 'yes' } : {});
  const chart = new RayClusterChart(new App(), name, {
    rayVersion: '2.56.0',
    head: { env: env('head') },
    annotations: force ? { 'pulumi.com/patchForce': 'true' } : {},
    spec: statesReplicas ? { workerGroupSpecs: [{ groupName: 'cpu', replicas: 0 }] } : {},
  });
  new WorkerGroup(chart, 'cpu', { replicas: { min: 0, max: 4 }, env: env('worker') });
  return Testing.synth(chart).find(({ kind }) => kind === 'RayCluster');
}

export const run: Suite = async (context) => {
  const plane = await context.controlPlane();
  const tally = context.tally('updates after the autoscaler has scaled');
  const cases = Object.entries(CANDIDATES).flatMap(([title, candidate]) =>
    CHANGES.map((change) => ({ title, candidate, change })),
  );
  for (const refresh of [false, true]) {
    const nameOf = (title: string, change: Change): string => `${title}-${change}-${refresh ? 'r' : 'n'}`;
    let isUpdate = false;
    const stack = await createStack(plane, async () => {
      for (const { title, candidate, change } of cases) {
        const name = nameOf(title, change);
        new CustomResource(name, cluster(name, candidate, isUpdate ? change : 'none'), {
          ignoreChanges: candidate.ignoreChanges,
        });
      }
    });
    await stack.up();
    for (const { title, change } of cases)
      await scale(plane.api, cluster(nameOf(title, change), {}, 'none'), SCALED_TO);
    isUpdate = true;
    const failures = new Map<string, string>();
    await stack
      .up({
        refresh,
        continueOnError: true,
        onEvent: ({ diagnosticEvent: e }) => {
          if (e?.severity === 'error') failures.set(e.urn?.split('::').at(-1) ?? '', e.message);
        },
      })
      .catch(() => undefined);
    for (const { title, change } of cases) {
      const name = nameOf(title, change);
      const live = await plane.api.get<RayCluster>(cluster(name, {}, 'none'));
      console.log(
        name,
        JSON.stringify(live?.spec).includes('CHANGED') ? 'applied' : '-',
        live?.spec.workerGroupSpecs[0]?.replicas,
        failures.get(name)?.replace(/\s+/g, ' ').slice(-170),
      );
    }
    tally.compare('', 1, 1);
    await plane.reset();
  }
};
