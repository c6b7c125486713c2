import { rolesOf } from '../../readers/neighbours/frameworks';
import { fault } from '../fault';
import { defineRule } from '../rule';
import { trainingJob } from './examples';

export const invalidElasticPolicy = defineRule({
  id: 'invalid-elastic-policy',
  severity: 'error',
  stage: 'object',
  summary: 'The `elasticPolicy` of a PyTorchJob has no workers, or repeats `nprocPerNode`.',
  explanation: `An elastic policy scales the \`Worker\` role, which must exist. Its \`nProcPerNode\` is the older form
of \`spec.nprocPerNode\`, and the webhook refuses the two together.`,
  example: () => {
    const objects = (elasticPolicy: object): object[] => [
      trainingJob('PyTorchJob', { Worker: {} }, { spec: { nprocPerNode: '2', elasticPolicy } }),
    ];
    return { bad: objects({ nProcPerNode: 2 }), good: objects({ maxRestarts: 3 }) };
  },
  *check(scope) {
    for (const job of scope.all('PyTorchJob')) {
      const policy = job.root.get('spec').get('elasticPolicy').present();
      if (!policy) continue;
      yield* fault(
        !rolesOf(job).at('Worker').present() && policy,
        '`elasticPolicy` needs a `Worker` role',
        'add workers, or remove the policy',
      );
      yield* fault(
        job.body.spec?.nprocPerNode !== undefined && policy.get('nProcPerNode').present(),
        '`elasticPolicy.nProcPerNode` cannot be used with `nprocPerNode`',
        'keep only `spec.nprocPerNode`',
      );
    }
  },
});
