import type { ApiObjectMetadata } from 'cdk8s';
import type { Construct } from 'constructs';
import type { z } from 'zod';
import type { PodTemplateSpec } from '../../imports/types';
import { EXEMPT_NAMESPACES } from '../../scheduling/kueue/queue-name';
import type { Path } from '../../scheduling/model/field';
import { dnsSubdomainFault } from '../../scheduling/model/names';
import { PodBuilder } from '../pods/pod';
import { sharedMemoryPatch } from '../pods/shared-memory';
import { requireChart } from '../props/chart-scope';
import { objectName } from '../props/object-name';
import { parseProps } from '../props/parse-props';
import type { Patch } from '../props/patch';
import { PropSite } from '../props/props-error';
import { namespaceOfQueue, queueLabels } from '../queues/queue';
import type { RoleProps, WorkloadProps } from './workload-props';

/** What a kind decides about one of its roles. */
export interface RoleOptions {
  /** Where the role's props are, within the workload's. */
  readonly at: Path;
  /** The main container's name. @default 'main' */
  readonly container?: string;
  /** The default size of a topology slice. */
  readonly replicaSize?: number;
  readonly patch?: Patch<PodTemplateSpec>;
  /** Puts the pods in one domain of this level, together with the other role of the same `group`. */
  readonly colocation?: { readonly level: string; readonly group?: string };
}

/** Checks a workload's props, and makes the metadata and the pod templates that every kind needs. */
export class WorkloadBuilder<Props extends WorkloadProps> {
  readonly props: Props;
  readonly site: PropSite;
  readonly name: string;
  readonly metadata: ApiObjectMetadata;

  constructor(scope: Construct, id: string, schema: z.ZodType<Props>, given: Props) {
    this.site = PropSite.of(scope, id);
    this.props = parseProps(schema, given, this.site);
    const { queue, labels, annotations } = this.props;
    const chart = requireChart(scope, this.site);
    const name = objectName(this.props.name, id, dnsSubdomainFault, this.site.at('name'));
    const namespace = this.props.namespace ?? chart.namespace ?? namespaceOfQueue(queue);
    if (queue) refuseExemptNamespace(namespace, this.site.at('namespace'));
    this.name = name;
    this.metadata = { name, namespace, annotations, labels: { ...labels, ...queueLabels(this.props, this.site) } };
  }

  template(role: RoleProps, { at, container = 'main', replicaSize, patch, colocation }: RoleOptions): PodTemplateSpec {
    const { props } = this;
    const site = this.site.at(...at);
    if (colocation && role.topology)
      throw site.at('topology').error('conflicts with `colocate`', 'give only one of them');
    const topology = colocation ? { required: colocation.level, group: colocation.group } : role.topology;
    const { command = props.command, sharedMemory = props.sharedMemory } = role;
    const args = role.args ?? (role.command ? undefined : props.args);

    const pod = new PodBuilder({ ...role, topology }, site, { replicaSize, queue: props.queue });
    const process = { spec: { containers: [{ name: container, command, args }] } };
    const patches = [process, sharedMemoryPatch(container, sharedMemory), patch];
    const template = pod.render({ container, shared: props, queue: props.queue, patches });
    if (template.spec?.containers[0]?.image === undefined) {
      throw site.at('image').error('is required', 'give an `image` here, or one for the whole workload');
    }
    return template;
  }
}

export function refuseExemptNamespace(namespace: string | undefined, site: PropSite): void {
  if (namespace === undefined || !EXEMPT_NAMESPACES.includes(namespace)) return;
  throw site.error(`is \`${namespace}\`, where Kueue queues nothing`, 'use another namespace');
}
