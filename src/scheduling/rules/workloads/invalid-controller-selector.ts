import type { JobSpec } from '../../../imports/types';
import type { PodController } from '../../model/builtin-kinds';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { selectorFaults } from '../../model/label-syntax';
import { describeLabels, selectorMatches } from '../../model/labels';
import { topLevel } from '../../readers/neighbours/define';
import { JOB_NAME_LABELS, JOB_UID_LABELS, jobLabels } from '../../readers/neighbours/job';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { controller } from './examples';
import { CONTROLLER_KINDS, jobsOf } from './views';

const MATCH = 'put labels of the pod template in `selector.matchLabels`';

export const invalidControllerSelector = defineRule({
  id: 'invalid-controller-selector',
  severity: 'error',
  stage: 'object',
  summary: "A controller's `selector` does not select the pods of its own template.",
  explanation: `The API server refuses a Deployment, StatefulSet or DaemonSet whose selector is empty, is malformed,
or misses the labels of its template. A Job gets its selector and its \`job-name\` and \`controller-uid\` labels from
the API server, and may bring its own only with \`manualSelector: true\`, which a CronJob's template cannot have.`,
  example: () => ({
    bad: [controller('Deployment', { spec: { selector: { matchLabels: { app: 'web' } } } })],
    good: [controller('Deployment')],
  }),
  *check(scope) {
    for (const { root, kind } of topLevel(scope, ...CONTROLLER_KINDS)) {
      const { matchLabels = {}, matchExpressions = [] } = root.value.spec.selector;
      const isEmpty = Object.keys(matchLabels).length + matchExpressions.length === 0;
      yield* fault(isEmpty && root.at('spec', 'selector'), `the selector of a ${kind} cannot be empty`, MATCH);
      yield* ownSelectorFaults(root.get('spec'));
    }
    for (const spec of jobsOf(scope)) yield* jobFaults(spec);
  },
});

function ownSelectorFaults(spec: Field<Partial<PodController>>): Finding[] {
  const at = spec.get('selector');
  const labels = spec.value.template?.metadata?.labels ?? {};
  const malformed = [...selectorFaults(at)];
  if (malformed.length > 0 || selectorMatches(at.value, labels)) return malformed;
  const notes = [
    `the selector is ${JSON.stringify(at.value ?? null)}`,
    `the pods have ${describeLabels(labels) || 'no labels'}`,
  ];
  return [{ at, message: 'the selector does not match the labels of the pod template', notes, help: MATCH }];
}

function jobFaults(spec: Field<JobSpec>): Finding[] {
  const { manifest } = spec;
  const { manualSelector, selector } = spec.value;
  if (manifest.type === 'CronJob' && (manualSelector || selector)) {
    return fault(
      spec.get(selector ? 'selector' : 'manualSelector'),
      'the Jobs of a CronJob cannot have a selector of their own',
      'remove `selector` and `manualSelector`',
    );
  }
  // An object with a uid was exported from a cluster, whose API server wrote these. JobSet adds labels of its own.
  if (manifest.type !== 'Job' || manifest.root.at('metadata', 'uid').value) return [];
  if (manualSelector) return ownSelectorFaults(spec);

  const labels = spec.get('template').get('metadata').get('labels').entries();
  const clash = labels.find(
    ([key, { value }]) => JOB_UID_LABELS.includes(key) || (JOB_NAME_LABELS.includes(key) && value !== manifest.name),
  );
  const isOwn = selector !== undefined && !selectorMatches(selector, jobLabels(manifest.name, spec.value));
  const help = 'remove it, or set `manualSelector: true`';
  return [
    ...fault(isOwn && spec.get('selector'), 'the API server generates the selector of a Job', help),
    ...fault(clash?.[1], `the API server sets the label \`${clash?.[0]}\` to another value`, help),
  ];
}
