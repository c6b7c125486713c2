import { QUEUED, rayCluster, rayJob } from '../../../../src/scheduling/rules/examples';
import { describeRule } from '../../../support/workloads';
import { cpuQueue } from '../../kueue/support';

/** Each takes 2 CPUs. */
const named = (name: string, spec = {}) => ({ metadata: { ...QUEUED, name }, spec });
const [a, b] = [rayCluster(named('a')), rayCluster(named('b'))];
const LABEL = '?metadata.labels["kueue.x-k8s.io/queue-name"]';

describeRule('overcommitted-quota', [
  ['two clusters with quota for one', [...cpuQueue({ x: 3 }), a, b], LABEL],
  ['three, once', [...cpuQueue({ x: 3 }), a, b, rayCluster(named('c'))], LABEL],
  ['two with quota for both', [...cpuQueue({ x: 4 }), a, b]],
  ['a second that moves on to another flavor', [...cpuQueue({ x: 2, y: 2 }), a, b]],
  ['a job, which gives its quota back', [...cpuQueue({ x: 3 }), a, rayJob(named('b'))]],
  ['a cluster that is suspended', [...cpuQueue({ x: 3 }), a, rayCluster(named('b', { suspend: true }))]],
]);
