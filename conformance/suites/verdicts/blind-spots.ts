import type { Diagnostic } from '../../../src/scheduling';
import { RULES, RULES_BY_AREA } from '../../../src/scheduling/rules';
import type { Stage } from '../../../src/scheduling/rules/rule';
import type { Manifest } from '../../rig/cluster/objects';

const NO_KUBEFLOW = "Kubeflow's operators and webhooks do not run here";
const KUEUE_RULES = ['Kueue', 'Topology'].flatMap((area) => RULES_BY_AREA[area] ?? []).map(({ id }) => id);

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
  if (error.rule === 'duplicate-group-name') return 'nothing objects: the operator only keeps too few pods';
  if (error.rule === 'inactive-admission-check') return 'the fault is in a status, which cannot be applied';
  if (error.rule === 'pods-without-domain') return 'nothing objects: a pod only stays gated';
  const needsOperator = stage !== 'schema' && !KUEUE_RULES.includes(error.rule);
  if (needsOperator && source?.apiVersion.includes('kubeflow.org/')) return NO_KUBEFLOW;
  return undefined;
}

/** Why this control plane cannot show whether rayfit is right, if it cannot. It is decided before anything is applied. */
export function blindSpot(objects: readonly Manifest[], errors: readonly Diagnostic[]): string | undefined {
  if (objects.some(({ apiVersion }) => apiVersion.startsWith('karpenter.sh/'))) return 'Karpenter does not run here';
  if (objects.some(({ kind }) => kind === 'TrainJob')) return NO_KUBEFLOW;
  const reasons = errors.map((error) => whyUnseen(error, objects));
  return reasons.includes(undefined) ? undefined : reasons[0];
}
