import { LOOPBACK } from '../loopback';
import { type Api, ignoring } from './api';
import type { Pod } from './objects';

/** Writes what a kubelet would about the pods that are bound. No container runs. */
export class Kubelet {
  /** When false, a newly bound pod stays Pending, and the scenario may write its status. `reset()` sets it again. */
  startsPods = true;
  private failure: unknown;

  constructor(private readonly api: Api) {
    this.follow().catch((error: unknown) => (this.failure = error));
  }

  assertRunning(): void {
    if (this.failure) throw new Error('the stand-in for the kubelet has ended', { cause: this.failure });
  }

  private async follow(): Promise<void> {
    for (;;) {
      for await (const pod of this.api.watch<Pod>('v1', 'Pod')) {
        // By now the pod may be gone, or another may have its name.
        if (pod.spec?.nodeName) await this.update(pod).catch(ignoring(404, 409, 422));
      }
    }
  }

  private async update(pod: Pod): Promise<void> {
    if (pod.metadata.deletionTimestamp) {
      await this.api.delete(pod, pod.metadata.uid);
    } else if (this.startsPods && pod.status?.phase === 'Pending') {
      await this.api.patch(pod, { metadata: { uid: pod.metadata.uid }, status: runningStatus(pod) }, 'status');
    }
  }
}

function runningStatus(pod: Pod): object {
  const now = new Date().toISOString();
  const conditions = ['PodScheduled', 'Initialized', 'ContainersReady', 'Ready'];
  return {
    phase: 'Running',
    podIP: LOOPBACK,
    startTime: now,
    conditions: conditions.map((type) => ({ type, status: 'True', lastTransitionTime: now })),
    containerStatuses: pod.spec?.containers.map(({ name, image }) => ({
      name,
      image,
      ready: true,
      started: true,
      state: { running: { startedAt: now } },
    })),
  };
}
