import type { WorkloadState, WorkloadStatus } from '../../../src/scheduling';
import {
  object,
  pool,
  QUEUED,
  rayCluster,
  rayCronJob,
  rayJob,
  rayService,
} from '../../../src/scheduling/rules/examples';
import { waitUntil } from '../../rig/wait';
import { settled } from './effects';
import type { User } from './user';

/** A state that is brought about on purpose, and what `rayfit status` must then say. */
export interface Staging {
  readonly name: string;
  readonly objects: readonly object[];
  /** Done once the objects have settled. */
  readonly then?: (user: User) => Promise<unknown>;
  readonly pools?: readonly object[];
  readonly expected: readonly [WorkloadState, WorkloadStatus['outlook']];
  /** Text that the message, a note or a diagnostic has. */
  readonly says?: readonly string[];
}

const INVALID = { workers: { group: { minReplicas: 2, maxReplicas: 1 } } };
const ELSEWHERE = { workers: { pod: { nodeSelector: { pool: 'gpu' } } } };
const reapply = (next: object) => (user: User) => user.apply([next]);

/** No kubelet runs, so a worker's fault is written as one would write it. */
function breakWorker(status: object) {
  return async ({ plane: { api }, namespace }: User): Promise<void> => {
    const query = { namespace, labelSelector: 'ray.io/node-type=worker' };
    const worker = await waitUntil('a worker', async () => (await api.list('v1', 'Pod', query)).at(-1));
    await api.patch(worker, { status: { conditions: [{ type: 'Ready', status: 'False' }], ...status } }, 'status');
  };
}

function waitingContainer(name: string, waiting: object, restartCount = 0): object[] {
  return [{ name, image: 'ray:typo', imageID: '', ready: false, restartCount, state: { waiting } }];
}

async function deactivate({ plane: { api }, namespace }: User): Promise<void> {
  for (const workload of await api.list('kueue.x-k8s.io/v1beta2', 'Workload', { namespace })) {
    await api.patch(workload, { spec: { active: false } });
  }
}

export const STAGINGS: readonly Staging[] = [
  { name: 'a cluster', objects: [rayCluster()], expected: ['ready', 'reached'] },
  { name: 'an admitted cluster', objects: [rayCluster({ metadata: QUEUED })], expected: ['ready', 'reached'] },
  {
    name: 'a cluster beyond its quota',
    objects: [rayCluster({ metadata: QUEUED, workers: { group: { replicas: 300 } } })],
    expected: ['queued', 'stuck'],
    says: ['insufficient quota for cpu', 'insufficient-quota'],
  },
  {
    name: 'a job in a queue that does not exist',
    objects: [rayJob({ metadata: { labels: { 'kueue.x-k8s.io/queue-name': 'teem' } } })],
    expected: ['queued', 'stuck'],
    says: ["doesn't exist", 'missing-local-queue'],
  },
  {
    name: 'a deactivated Workload',
    objects: [rayCluster({ metadata: QUEUED })],
    then: deactivate,
    expected: ['suspended', 'stuck'],
  },
  {
    name: 'workers for a pool with no nodes',
    objects: [rayCluster(ELSEWHERE)],
    expected: ['unschedulable', 'waiting'],
    says: ['0/3 nodes are available', 'unmatched-selector'],
  },
  {
    name: 'workers for a pool that is not declared',
    objects: [rayJob(ELSEWHERE)],
    pools: [pool('cpu')],
    expected: ['unschedulable', 'stuck'],
    says: ['unmatched-selector'],
  },
  {
    name: 'a scheduling gate',
    objects: [rayCluster({ workers: { pod: { schedulingGates: [{ name: 'example.com/wait' }] } } })],
    expected: ['pods-pending', 'waiting'],
    says: ['example.com/wait'],
  },
  {
    name: 'a full ResourceQuota',
    objects: [object('v1', 'ResourceQuota', 'one', { spec: { hard: { pods: '1' } } }), rayCluster()],
    expected: ['creating', 'waiting'],
    says: ['quota'],
  },
  {
    name: 'pods that the API server refuses',
    objects: [rayCluster({ workers: { group: { groupName: 'a_b' } } })],
    expected: ['creating', 'stuck'],
    says: ['is invalid'],
  },
  {
    name: 'a missing image',
    objects: [rayCluster({ workers: { group: { replicas: 2 } } })],
    then: breakWorker({
      containerStatuses: waitingContainer('ray', { reason: 'ErrImagePull', message: 'manifest unknown' }),
    }),
    expected: ['image-pull-error', 'stuck'],
  },
  {
    name: 'an init container that crashes',
    objects: [rayCluster()],
    then: breakWorker({ initContainerStatuses: waitingContainer('wait-gcs-ready', { reason: 'CrashLoopBackOff' }, 6) }),
    expected: ['crash-loop', 'stuck'],
    says: ['wait-gcs-ready'],
  },
  ...[rayCluster, rayJob, rayService, rayCronJob].map((make): Staging => ({
    name: `an invalid ${make.name}`,
    objects: [make(INVALID)],
    expected: ['failed-validation', 'stuck'],
    says: ['minReplicas'],
  })),
  {
    name: 'a job whose cluster is invalid',
    objects: [rayJob({ cluster: { upgradeStrategy: { type: 'None' } } })],
    expected: ['failed-validation', 'stuck'],
    says: ['upgradeStrategy'],
  },
  {
    name: 'a cluster that was mended',
    objects: [rayCluster(INVALID)],
    then: reapply(rayCluster()),
    expected: ['ready', 'reached'],
  },
  {
    name: 'a service that was mended',
    objects: [rayService(INVALID)],
    then: reapply(rayService()),
    expected: ['running', 'waiting'],
  },
  {
    name: 'a cluster that was broken',
    objects: [rayCluster()],
    then: reapply(rayCluster(INVALID)),
    expected: ['failed-validation', 'stuck'],
  },
  {
    name: 'a cluster that was broken and mended',
    objects: [rayCluster()],
    then: async (user) => {
      await user.apply([rayCluster(INVALID)]);
      await settled(user);
      await user.apply([rayCluster()]);
    },
    expected: ['ready', 'reached'],
  },
  {
    name: 'a suspended cluster',
    objects: [rayCluster()],
    then: reapply(rayCluster({ spec: { suspend: true } })),
    expected: ['suspended', 'stuck'],
  },
  {
    name: 'a cluster that is left suspended',
    objects: [rayCluster({ spec: { suspend: true } })],
    then: reapply(rayCluster()),
    expected: ['suspended', 'stuck'],
    says: ['suspend: false'],
  },
  { name: 'a suspended job', objects: [rayJob({ spec: { suspend: true } })], expected: ['suspended', 'stuck'] },
  {
    name: 'a job with no way to its dashboard',
    objects: [rayJob({ head: { container: { ports: [{ name: 'gcs', containerPort: 6379 }] } } })],
    expected: ['creating', 'waiting'],
    says: ['missing-dashboard-port'],
  },
  { name: 'a submitted job', objects: [rayJob()], expected: ['running', 'waiting'] },
  {
    name: 'a job past its deadline',
    objects: [rayJob({ spec: { activeDeadlineSeconds: 1 }, ...ELSEWHERE })],
    expected: ['failed', 'stuck'],
    says: ['DeadlineExceeded'],
  },
  { name: 'a service with no Serve', objects: [rayService()], expected: ['running', 'waiting'] },
  { name: 'a cron job', objects: [rayCronJob()], expected: ['scheduled', 'reached'] },
];
