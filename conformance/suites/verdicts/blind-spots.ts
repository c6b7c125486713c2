import type { Diagnostic } from '../../../src/scheduling';
import { RULES } from '../../../src/scheduling/rules';
import type { Stage } from '../../../src/scheduling/rules/rule';
import type { Manifest } from '../../rig/cluster/objects';

export function stageOf({ rule }: Diagnostic): Stage | undefined {
  return RULES.find(({ id }) => id === rule)?.stage;
}

/** Why this control plane cannot show an error, whether or not rayfit is right about it. */
function whyUnseen(error: Diagnostic, objects: readonly Manifest[]): string | undefined {
  const { kind, name } = error.object;
  const source = objects.find((object) => object.kind === kind && object.metadata?.name === name);
  const stage = stageOf(error);
  if (source?.apiVersion === 'rayfit/v1') return 'the fault is in a local document';
  if (stage === 'ray') return 'the fault shows only when Ray runs';
  return undefined;
}

/** Why this control plane cannot show whether rayfit is right, if it cannot. It is decided before anything is applied. */
export function blindSpot(objects: readonly Manifest[], errors: readonly Diagnostic[]): string | undefined {
  if (objects.some(({ apiVersion }) => apiVersion.startsWith('karpenter.sh/'))) return 'Karpenter does not run here';
  if (objects.some(({ kind }) => kind === 'TrainJob')) return "Kubeflow's operators do not run here";
  const reasons = errors.map((error) => whyUnseen(error, objects));
  return reasons.includes(undefined) ? undefined : reasons[0];
}
