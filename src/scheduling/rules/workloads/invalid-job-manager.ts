import { MULTIKUEUE_CONTROLLER } from '../../kueue/cluster-queue';
import { TRAINING_OPERATOR } from '../../readers/neighbours/training-job';
import { defineRule } from '../rule';
import { malformedManager, notAmong } from './checks';
import { job } from './examples';
import { jobSetsOf, jobsOf } from './views';

export const invalidJobManager = defineRule({
  id: 'invalid-job-manager',
  severity: 'error',
  stage: 'object',
  summary: '`managedBy` of a Job, JobSet or Kubeflow job is not a controller that it can have.',
  explanation: `A Job or JobSet takes any path that starts with a domain and has at most 63 characters. The Training
Operator takes only itself and Kueue's MultiKueue. The field is not the \`app.kubernetes.io/managed-by\` label: it
decides which controller runs the object.`,
  example: () => ({
    bad: [job({ spec: { managedBy: 'helm' } })],
    good: [job({ spec: { managedBy: MULTIKUEUE_CONTROLLER } })],
  }),
  *check(scope) {
    for (const spec of jobsOf(scope)) yield* malformedManager(spec.get('managedBy'));
    for (const spec of jobSetsOf(scope)) yield* malformedManager(spec.get('managedBy'));
    // The webhook of a JAXJob does not look.
    for (const { root } of scope.all('PyTorchJob', 'TFJob', 'XGBoostJob')) {
      yield* notAmong(root.at('spec', 'runPolicy', 'managedBy'), [TRAINING_OPERATOR, MULTIKUEUE_CONTROLLER]);
    }
  },
});
