import { parseGoBoolean, parseInt32, parseLayers, type TopologyAnnotations } from '../../kueue/topology/request';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { labelKeyFault } from '../../model/names';
import { rayCluster } from '../examples';
import { defineRule } from '../rule';
import { annotatedTemplates, shortName } from './annotated';
import { asking, RACK } from './examples';

const MOST_LAYERS = 3;
const LARGEST_UINT64 = 2n ** 64n - 1n;

export const invalidTopologyAnnotation = defineRule({
  id: 'invalid-topology-annotation',
  severity: 'error',
  stage: 'pod',
  summary: "A topology annotation has a value that Kueue's webhook refuses.",
  explanation: `A level is the key of a node label, without a value. A slice size is a whole number from 1. A group name
is not a number. The layered annotation is a JSON list of one to three \`{"topology": KEY, "size": N}\`, coarse to fine,
where each size divides the one before. Kueue checks these even when the object names no queue.`,
  example: () => ({
    bad: [rayCluster({ workers: asking({ required: `${RACK}=r1` }) })],
    good: [rayCluster({ workers: asking({ required: RACK }) })],
  }),
  *check(scope) {
    for (const { annotations } of annotatedTemplates(scope)) {
      yield* valueFaults(annotations);
      const { layers } = annotations;
      if (layers.value === undefined) continue;
      const fault = scope.target.gateIsOn('TASMultiLayerTopology')
        ? layersFault(layers, layers.value)
        : gateFault(layers);
      if (fault) yield fault;
    }
  },
});

function* valueFaults(annotations: TopologyAnnotations): Iterable<Finding> {
  const { required, preferred, sliceLevel, unconstrained, sliceSize, group } = annotations;
  for (const at of [required, preferred, sliceLevel]) {
    const fault = at.value === undefined ? undefined : labelKeyFault(at.value);
    if (fault)
      yield {
        at,
        message: `the level \`${at.value}\` in ${shortName(annotations, at)} ${fault}`,
        help: 'give the key of a node label alone',
      };
  }
  if (unconstrained.value !== undefined && parseGoBoolean(unconstrained.value) === undefined) {
    const message = `${shortName(annotations, unconstrained)} is \`${unconstrained.value}\`, which is not a boolean`;
    yield { at: unconstrained, message, help: 'write `"true"`' };
  }
  if (sliceSize.value !== undefined && (parseInt32(sliceSize.value) ?? 0) < 1) {
    const message = `the slice size \`${sliceSize.value}\` is not a whole number from 1`;
    yield { at: sliceSize, message, help: 'give the number of pods in one slice, such as `"4"`' };
  }
  if (group.value !== undefined && /^0*\d{1,20}$/.test(group.value) && BigInt(group.value) <= LARGEST_UINT64) {
    yield {
      at: group,
      message: `the group name \`${group.value}\` is a number`,
      help: `add a letter: \`group-${group.value}\``,
    };
  }
}

function gateFault(at: Field): Finding {
  return {
    at,
    message: 'layers of slices need the feature gate `TASMultiLayerTopology`, which is off',
    help: 'switch the gate on in Kueue, or use one layer, with `podset-slice-required-topology` and `podset-slice-size`',
  };
}

function layersFault(at: Field, json: string): Finding | undefined {
  const layers = parseLayers(json);
  if (layers === undefined) {
    const help = `write it as \`[{"topology": "${RACK}", "size": 8}]\`, with no quotes round the size`;
    return { at, message: 'the slice layers are not a JSON list of levels and sizes', help };
  }
  if (layers.length < 1 || layers.length > MOST_LAYERS) {
    return { at, message: `there are ${layers.length} slice layers`, help: `give 1 to ${MOST_LAYERS}` };
  }
  for (const [position, { level, size }] of layers.entries()) {
    const layer = `slice layer ${position + 1}`;
    const keyFault = labelKeyFault(level);
    const outer = layers[position - 1]?.size ?? size;
    if (keyFault)
      return {
        at,
        message: `the level \`${level}\` of ${layer} ${keyFault}`,
        help: 'give the key of a node label as `topology`',
      };
    if (size < 1) return { at, message: `${layer} has the size ${size}`, help: 'give a `size` from 1' };
    if (layers.findIndex((other) => other.level === level) < position) {
      return { at, message: `${layer} repeats the level \`${level}\``, help: 'name each level once' };
    }
    if (outer % size !== 0) {
      const message = `the size ${size} of ${layer} does not divide the size ${outer} before it`;
      return { at, message, help: 'list the layers from coarse to fine, each size dividing the one before' };
    }
  }
  return undefined;
}
