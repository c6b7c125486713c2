import type { ApiObject } from 'cdk8s';
import { Construct } from 'constructs';
import { KubeClusterQueue, KubeLocalQueue } from '../../imports/objects';
import type { ClusterQueueSpec, LabelSelector } from '../../imports/types';
import { dnsSubdomainFault } from '../../scheduling/model/names';
import { NodePool } from '../pools/node-pool';
import { requireChart } from '../props/chart-scope';
import { objectName } from '../props/object-name';
import { parseProps } from '../props/parse-props';
import { applyPatches } from '../props/patch';
import { PropSite } from '../props/props-error';
import { text } from '../props/schemas';
import { claimName } from '../synth/app-state';
import { enlist } from '../synth/hook';
import { lazily } from '../synth/lazily';
import { RenderPass } from '../synth/render-pass';
import { ExternalQueue } from './external-queue';
import { hasAccelerators } from './flavor-steering';
import { type LabeledQueueProps, labeledQueueSchema } from './labeled-queue-props';
import type { IQueue } from './queue';
import { resolveShare, resourceGroup, type Share } from './quota';
import { requestedResources } from './queue-usage';
import { flavorOf, renderPriorityClass } from './shared-objects';

/** A Kueue queue over some pools: its LocalQueues, its ClusterQueue, and a ResourceFlavor for each pool. */
export class LabeledQueue extends Construct implements IQueue {
  /** Refers to a LocalQueue that is managed elsewhere. Admission to it is reported as not checked. */
  static fromName(scope: Construct, id: string, name: string): IQueue {
    return new ExternalQueue(scope, id, parseProps(text, name, PropSite.of(scope, id).at('name')));
  }

  /** The name of its LocalQueues. */
  readonly name: string;
  /** The namespaces that have one. It is empty for a queue that goes wherever it is applied. */
  readonly namespaces: readonly string[];
  /** Its pools, in the order that Kueue tries them. */
  readonly pools: readonly NodePool[];
  /** The ClusterQueue. */
  readonly apiObject: ApiObject;
  /** The LocalQueue of each namespace. */
  readonly localQueues: readonly ApiObject[];
  /** The ResourceFlavor of each of `pools`, which other queues may share. */
  readonly flavors: readonly ApiObject[];

  constructor(scope: Construct, id: string, props: LabeledQueueProps) {
    const site = PropSite.of(scope, id);
    const parsed = parseProps(labeledQueueSchema, props, site);
    site.atMostOne(parsed, 'namespace', 'namespaces');
    const chart = requireChart(scope, site);
    const name = objectName(parsed.name, id, dnsSubdomainFault, site.at('name'));
    const clusterQueueName = objectName(parsed.clusterQueueName, name, dnsSubdomainFault, site.at('clusterQueueName'));
    checkCohort(parsed, site);
    const shares = resolveShares(parsed, site);
    super(scope, id);
    enlist(this);

    const { labels, annotations, priorityClasses = {} } = parsed;
    const namespace = parsed.namespace ?? chart.namespace;
    this.name = name;
    this.namespaces = [...new Set(parsed.namespaces ?? (namespace === undefined ? [] : [namespace]))];
    this.pools = shares.map(({ pool }) => pool);
    this.flavors = this.pools.map((pool) => flavorOf(pool, this));

    claimName(this, 'ClusterQueue', clusterQueueName, site.at('clusterQueueName'));
    this.apiObject = new KubeClusterQueue(this, 'Resource', {
      metadata: { name: clusterQueueName, labels, annotations },
      spec: lazily(() => this.#renderSpec(parsed, shares)),
    });
    this.localQueues = (this.namespaces.length === 0 ? [undefined] : this.namespaces).map(
      (each) =>
        new KubeLocalQueue(this, this.namespaces.length > 1 ? `LocalQueue-${each}` : 'LocalQueue', {
          metadata: { name, namespace: each, labels, annotations },
          spec: { clusterQueue: clusterQueueName },
        }),
    );
    for (const [className, value] of Object.entries(priorityClasses)) {
      renderPriorityClass(this, className, value, site.at('priorityClasses', className));
    }
  }

  #renderSpec(
    { cohort, preemption, queueingStrategy, spec }: LabeledQueueProps,
    shares: readonly Share[],
  ): ClusterQueueSpec {
    const requested = RenderPass.run(this, (pass) =>
      this.localQueues.flatMap(({ metadata }) => requestedResources(pass, this.name, metadata.namespace)),
    );
    const derived: ClusterQueueSpec = {
      cohortName: cohort,
      namespaceSelector: namespaceSelector(this.namespaces),
      preemption,
      queueingStrategy,
      resourceGroups: [resourceGroup(shares, requested)],
    };
    return applyPatches(derived, spec);
  }
}

function checkCohort({ cohort, pools, preemption = {}, spec }: LabeledQueueProps, site: PropSite): void {
  if ((cohort ?? spec?.cohortName) !== undefined) return;
  const limits = pools.flatMap((entry, index) =>
    ['borrowingLimit', 'lendingLimit'].filter((prop) => Reflect.get(entry, prop)).map((prop) => ['pools', index, prop]),
  );
  const policies = Object.entries({
    reclaimWithinCohort: preemption.reclaimWithinCohort,
    borrowWithinCohort: preemption.borrowWithinCohort?.policy,
  }).flatMap(([prop, policy = 'Never']) => (policy === 'Never' ? [] : [['preemption', prop]]));
  const [idle] = [...limits, ...policies];
  if (idle) throw site.at(...idle).error('has no effect without a cohort', 'add `cohort`, or leave it out');
}

/** In the order for Kueue to try, which gives a pod the first flavor that it may take. */
function resolveShares({ pools }: LabeledQueueProps, site: PropSite): Share[] {
  const seen = new Set<NodePool>();
  const shares = pools.map((entry, index) => {
    const share = entry instanceof NodePool ? { pool: entry } : entry;
    const at = site.at('pools', index);
    if (seen.has(share.pool)) throw at.error(`repeats the pool \`${share.pool.name}\``, 'list each pool once');
    seen.add(share.pool);
    at.requireSameApp(share.pool);
    const [lent, own] = [share.lendingLimit?.nodes ?? 0, share.quota?.nodes ?? Infinity];
    if (lent > own) {
      throw at.at('lendingLimit', 'nodes').error(`is ${lent}, but the quota is ${own}`, 'lend at most the quota');
    }
    return resolveShare(share, at);
  });
  return shares.sort((a, b) => Number(hasAccelerators(a.pool)) - Number(hasAccelerators(b.pool)));
}

/** With no namespace, the LocalQueue goes wherever it is applied, so the ClusterQueue must accept any. */
function namespaceSelector(namespaces: readonly string[]): LabelSelector {
  if (namespaces.length === 0) return {};
  return { matchExpressions: [{ key: 'kubernetes.io/metadata.name', operator: 'In', values: namespaces }] };
}
