import type { ReplicaSpec } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import type { Manifest } from '../../model/manifest';
import { didYouMean } from '../../model/spelling';
import { listed } from '../../model/wording';
import { frameworkOf, rolesOf, TRAINING_KINDS } from '../../readers/neighbours/frameworks';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { outside } from './checks';
import { trainingJob } from './examples';

export const invalidTrainingRole = defineRule({
  id: 'invalid-training-role',
  severity: 'error',
  stage: 'object',
  summary: 'A Kubeflow job has roles, or numbers of them, that its webhook refuses.',
  explanation: `A PyTorchJob and an XGBoostJob have only \`Master\` and \`Worker\`, and a JAXJob only \`Worker\`,
spelt just so. A \`Master\` has \`replicas: 1\`, written out. An XGBoostJob must have one, and the workers of a
PyTorchJob number at least 1. A TFJob cannot have both \`Chief\` and \`Master\`. It accepts any other role, but Kueue
counts only \`Chief\`, \`Master\`, \`PS\`, \`Worker\` and \`Evaluator\`, so another is a warning.`,
  example: () => ({
    bad: [trainingJob('JAXJob', { Master: {}, Worker: {} })],
    good: [trainingJob('JAXJob', { Worker: {} })],
  }),
  *check(scope) {
    for (const job of scope.all(...TRAINING_KINDS).filter(({ body }) => body.spec)) {
      const roles = rolesOf(job);
      const [chief, master] = [roles.at('Chief').present(), roles.at('Master').present()];
      for (const [role, spec] of roles.entries()) yield* roleFaults(job, role, spec);
      if (job.type === 'XGBoostJob' && !master)
        yield* fault(roles, 'an XGBoostJob needs a `Master`', 'add one, with `replicas: 1`');
      if (job.type === 'TFJob' && chief)
        yield* fault(master, 'a TFJob cannot have both `Chief` and `Master`', 'keep `Chief`');
    }
  },
});

function roleFaults(job: Manifest, role: string, spec: Field<ReplicaSpec>): Finding[] {
  const { roles } = frameworkOf(job);
  const replicas = spec.get('replicas');
  if (!roles.includes(role)) {
    const help = didYouMean(role, roles) ?? `use ${listed(roles, 'or')}`;
    return [
      { at: spec, message: `\`${role}\` is not among the roles of ${job.kind}s`, help, unproven: job.type === 'TFJob' },
    ];
  }
  if (role === 'Master' && job.type !== 'TFJob') {
    return fault(replicas.value !== 1 && replicas, '`Master` must have exactly one replica', 'write `replicas: 1`');
  }
  return job.type === 'PyTorchJob' ? outside(replicas, 1, Infinity, 'remove the role to have no workers') : [];
}
