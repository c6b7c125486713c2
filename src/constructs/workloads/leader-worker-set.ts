import type { ApiObject } from 'cdk8s';
import { Construct } from 'constructs';
import { KubeLeaderWorkerSet } from '../../imports/objects';
import type { LeaderWorkerSetSpec } from '../../imports/types';
import { applyPatches, type Patch } from '../props/patch';
import { count, raw, strictProps, text } from '../props/schemas';
import { enlist } from '../synth/hook';
import { WorkloadBuilder } from './workload-builder';
import { type RoleProps, roleSchema, type WorkloadProps, workloadShape } from './workload-props';

/** Props of `LeaderWorkerSet`. The main container of each pod is named `main`. */
export interface LeaderWorkerSetProps extends WorkloadProps {
  /** The number of groups. Kueue admits each on its own. @default 1 */
  readonly replicas?: number;
  /** Pods in each group, the leader included. */
  readonly size: number;
  /** The leader of each group. @default - it is like a worker */
  readonly leader?: RoleProps;
  /** The other pods of each group. @default - 1 CPU and 4Gi on any node that takes them */
  readonly workers?: RoleProps;
  /** A topology level, such as a rack's label: each group goes in one domain of it. @default - anywhere */
  readonly colocate?: string;
  /** Merged last into the LeaderWorkerSet's spec. @default - the spec is left as derived */
  readonly spec?: Patch<LeaderWorkerSetSpec>;
}

const schema = strictProps<LeaderWorkerSetProps>({
  ...workloadShape,
  replicas: count().optional(),
  size: count(1),
  leader: roleSchema.optional(),
  workers: roleSchema.optional(),
  colocate: text.optional(),
  spec: raw<Patch<LeaderWorkerSetSpec>>().optional(),
});

/** Groups of a leader and its workers that start and restart together, as for serving one model on several hosts. */
export class LeaderWorkerSet extends Construct {
  /** The object's name. */
  readonly name: string;
  /** The LeaderWorkerSet, for a `JsonPatch`. */
  readonly apiObject: ApiObject;

  constructor(scope: Construct, id: string, props: LeaderWorkerSetProps) {
    const workload = new WorkloadBuilder(scope, id, schema, props);
    const { replicas = 1, size, leader, workers = {}, colocate, spec } = workload.props;
    if (size === 1 && leader && workload.props.workers) {
      throw workload.site
        .at('workers')
        .error('has no effect in groups of one pod', 'raise `size`, which counts the leader');
    }
    // With no leader template a group is one pod set, and Kueue refuses a group name that joins nothing.
    const colocation = colocate === undefined ? undefined : { level: colocate, group: leader && 'leader-and-workers' };
    const leaderWorkerTemplate = {
      size,
      leaderTemplate: leader && workload.template(leader, { at: ['leader'], colocation }),
      workerTemplate: workload.template(workers, { at: ['workers'], colocation }),
    };
    super(scope, id);
    enlist(this);

    this.name = workload.name;
    this.apiObject = new KubeLeaderWorkerSet(this, 'Resource', {
      metadata: workload.metadata,
      spec: applyPatches<LeaderWorkerSetSpec>({ replicas, leaderWorkerTemplate }, spec),
    });
  }
}
