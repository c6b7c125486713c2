// What the scheduler reads in a pod, and whether the API server takes it, against Kubernetes' own code.
import type { PodSpec } from '../../src/imports/types';
import { selectsNodes } from '../../src/scheduling/kubernetes/node-affinity';
import { podRequests } from '../../src/scheduling/kubernetes/requests';
import { blockingTaints } from '../../src/scheduling/kubernetes/taints';
import { REFUSING_STAGES } from '../../src/scheduling/rules/rule';
import type { Suite, Tally } from '../rig/suite';
import { analyzed, answered, errorsIn, requested, verdict } from './upstream/answers';
import { inputs } from './upstream/dice';
import { pod } from './upstream/pods';
import { labels, nodeSelection, sizedPod, taint, toleration } from './upstream/scheduling';

export const run: Suite = async (context) => {
  await compareTolerations(context.tally('tolerations'));
  await compareAffinity(context.tally('node affinity'));
  await compareRequests(context.tally('pod requests'));
  await compareValidation(context.tally('pod validation'));
};

async function compareTolerations(tally: Tally): Promise<void> {
  const cases = inputs((dice) => ({
    taints: dice.list(1, 3, () => taint(dice)),
    tolerations: dice.list(0, 5, () => toleration(dice)),
  }));
  for (const [input, { value }] of await answered('tolerations', cases)) {
    const [first] = blockingTaints(input.taints, input.tolerations);
    const [expected, real] = [first, value].map((each) => (each ? [each.key, each.value ?? '', each.effect] : []));
    tally.compare(input, expected, real, value ? 'kept off' : 'let on');
  }
}

async function compareAffinity(tally: Tally): Promise<void> {
  const cases = inputs((dice) => ({
    spec: nodeSelection(dice),
    node: { metadata: { name: 'node', labels: labels(dice, 70) } },
  }));
  for (const [input, { value }] of await answered('nodeAffinity', cases)) {
    const { name, labels: own } = input.node.metadata;
    const nodes = { labels: own, openLabel: (): undefined => undefined, hosts: [{ name, hostname: name }] };
    tally.compare(input, selectsNodes(input.spec, nodes), value ? 'yes' : 'no', value ? 'match' : 'do not');
  }
}

async function compareRequests(tally: Tally): Promise<void> {
  const drawn = await answered('podValidation', inputs(sizedPod, 1.2), (spec) => ({ metadata: { name: 'pod' }, spec }));
  const valid = drawn.filter(([, { value }]) => value?.length === 0).map(([spec]) => spec);
  for (const [spec, { value = {} }] of await answered('podRequests', valid)) {
    tally.compare(spec, podRequests(spec), requested(value), shapeOf(spec));
  }
}

function shapeOf({ resources, initContainers = [] }: PodSpec): string {
  if (resources) return 'with pod-level resources';
  if (initContainers.some(({ restartPolicy }) => restartPolicy)) return 'with sidecars';
  return initContainers.length > 0 ? 'with init containers' : 'plain';
}

async function compareValidation(tally: Tally): Promise<void> {
  for (const [object, { value: faults, error }] of await answered('podValidation', inputs(pod))) {
    const errors = errorsIn(analyzed([object]), ...REFUSING_STAGES).map(({ message }) => message);
    const real = verdict(faults?.length === 0);
    tally.compare({ object, errors, upstream: faults ?? error }, verdict(errors.length === 0), real, real);
  }
}
