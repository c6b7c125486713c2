import { ApiObject, type ApiObjectMetadata } from 'cdk8s';
import { Construct } from 'constructs';
import { z } from 'zod';
import type { PodTemplateSpec } from '../../imports/types';
import { GROUP_COUNT_ANNOTATION, GROUP_NAME_KEY } from '../../scheduling/readers/neighbours/pod-group';
import { applyPatches } from '../props/patch';
import { mapOf, strictProps } from '../props/schemas';
import { type IQueue, queueReference } from '../queues/queue';
import { enlist } from '../synth/hook';
import { WorkloadBuilder } from './workload-builder';
import {
  type ReplicatedRoleProps,
  replicatedRoleSchema,
  type RoleProps,
  roleShape,
  type WorkloadProps,
  workloadShape,
} from './workload-props';

const RETRIABLE_ANNOTATION = 'kueue.x-k8s.io/retriable-in-group';
/** Each pod of a group is an object of its own in the output. */
const MOST_PODS_IN_GROUP = 10_000;
/** Kueue frees the quota of a pod only when it ends. */
const RUN_ONCE = { spec: { restartPolicy: 'Never' } };

/** Props of `QueuedPod`. Its main container is named `main`, and `podTemplate` patches the pod. */
export interface QueuedPodProps extends WorkloadProps, RoleProps {
  /** The queue that admits it. */
  readonly queue: IQueue;
}

/** Props of `PodGroup`. The main container of each pod is named `main`. */
export interface PodGroupProps extends WorkloadProps {
  /** The queue that admits it. */
  readonly queue: IQueue;
  /** The kinds of pod, by name. A pod is named `<group>-<role>-<index>`. */
  readonly roles: Readonly<Record<string, ReplicatedRoleProps>>;
  /** Whether Kueue holds the quota for a failed pod's replacement, which you must create. @default true */
  readonly retriableInGroup?: boolean;
}

const podSchema = strictProps<QueuedPodProps>({ ...workloadShape, ...roleShape, queue: queueReference });

const groupSchema = strictProps<PodGroupProps>({
  ...workloadShape,
  queue: queueReference,
  roles: mapOf(replicatedRoleSchema).refine((roles) => Object.keys(roles).length > 0, 'give at least one role'),
  retriableInGroup: z.boolean().optional(),
});

/** One pod that runs once, when its queue has room. */
export class QueuedPod extends Construct {
  /** The pod's name. */
  readonly name: string;
  /** The Pod, for a `JsonPatch`. */
  readonly apiObject: ApiObject;

  constructor(scope: Construct, id: string, props: QueuedPodProps) {
    const workload = new WorkloadBuilder(scope, id, podSchema, props);
    // These two add up, and the workload's props have brought them in already.
    const role = { ...workload.props, envFrom: undefined, imagePullSecrets: undefined };
    const template = workload.template(role, { at: [], patch: RUN_ONCE });
    super(scope, id);
    enlist(this);

    this.name = workload.name;
    this.apiObject = createPod(this, 'Resource', workload.metadata, template);
  }
}

/** Plain pods that Kueue admits all together or not at all. */
export class PodGroup extends Construct {
  /** The group's name. */
  readonly name: string;
  /** The Pods, role by role, for a `JsonPatch`. */
  readonly apiObjects: readonly ApiObject[];

  constructor(scope: Construct, id: string, props: PodGroupProps) {
    const workload = new WorkloadBuilder(scope, id, groupSchema, props);
    const roles = Object.entries(workload.props.roles).map(([name, role]) => {
      const template = workload.template(role, { at: ['roles', name], patch: RUN_ONCE });
      return { name, replicas: role.replicas ?? 1, template };
    });
    const metadata = groupMetadata(
      workload,
      roles.reduce((sum, { replicas }) => sum + replicas, 0),
    );
    super(scope, id);
    enlist(this);

    this.name = workload.name;
    this.apiObjects = roles.flatMap(({ name, replicas, template }) =>
      Array.from({ length: replicas }, (_, index) =>
        createPod(this, `${name}-${index}`, { ...metadata, name: `${this.name}-${name}-${index}` }, template),
      ),
    );
  }
}

function groupMetadata(
  { name, props, site, metadata }: WorkloadBuilder<PodGroupProps>,
  total: number,
): ApiObjectMetadata {
  if (total > MOST_PODS_IN_GROUP) {
    throw site.at('roles').error(`come to ${total} pods, and the most is ${MOST_PODS_IN_GROUP}`, 'use a `JobSet`');
  }
  const labels = { [GROUP_NAME_KEY]: name };
  const annotations = {
    [GROUP_COUNT_ANNOTATION]: String(total),
    ...(props.retriableInGroup === false && { [RETRIABLE_ANNOTATION]: 'false' }),
  };
  const givers = [
    { at: site, own: props },
    ...Object.entries(props.roles).map(([role, own]) => ({ at: site.at('roles', role), own })),
  ];
  for (const { at, own } of givers) {
    at.at('labels').agreeWith(own.labels, labels, 'the group');
    at.at('annotations').agreeWith(own.annotations, annotations, 'the group');
  }
  return applyPatches(metadata, { labels, annotations });
}

function createPod(scope: Construct, id: string, metadata: ApiObjectMetadata, template: PodTemplateSpec): ApiObject {
  const merged = applyPatches(metadata, template.metadata);
  return new ApiObject(scope, id, { apiVersion: 'v1', kind: 'Pod', metadata: merged, spec: template.spec });
}
