import * as plus from 'cdk8s-plus-28';
import type { RayCronJob, RayJob } from '../../imports/types';
import type { Labels } from '../../scheduling/model/labels';
import { groupBy, memoize } from '../../scheduling/model/memoize';
import { didYouMean } from '../../scheduling/model/spelling';
import { listed } from '../../scheduling/model/wording';
import type { PropSite } from '../props/props-error';
import { unlessEmpty } from '../props/schemas';
import { enlist } from '../synth/hook';
import { RenderPass } from '../synth/render-pass';
import type { NetworkPolicyOptions, NetworkSource } from './network-policy-props';
import { HEAD_METRICS_PORTS, headPortsOf } from './ports';
import { patchSpec, type Subject } from './subject';

type Peer = plus.k8s.NetworkPolicyPeer;

interface Rule {
  readonly from: readonly Peer[];
  /** Absent for all ports. */
  readonly ports?: readonly { readonly port: number; readonly protocol: 'TCP' }[];
}

const PEER_PORTS = ['dashboard', 'client', 'serve'];
const METRICS_PORTS = ['metrics', ...Object.keys(HEAD_METRICS_PORTS)];

/** KubeRay's Helm chart and its Kustomize files agree on this label. */
const OPERATOR: Peer = {
  namespaceSelector: {},
  podSelector: { matchLabels: { 'app.kubernetes.io/component': 'kuberay-operator' } },
};
const PROMETHEUS: Peer = {
  namespaceSelector: {},
  podSelector: {
    matchExpressions: [{ key: 'app.kubernetes.io/name', operator: 'In', values: ['prometheus', 'prometheus-agent'] }],
  },
};

export function addNetworkPolicy(
  subject: Subject,
  options: NetworkPolicyOptions,
  hasIngress: boolean,
  site: PropSite,
): void {
  const policy = new plus.NetworkPolicy(subject.chart, 'NetworkPolicy', {
    metadata: { name: subject.name },
    selector: plus.Pods.select(subject.chart, 'RayPods', { labels: subject.podSelector }),
    ingress: { default: plus.NetworkPolicyTrafficDefault.DENY },
  });
  const rules = (): Rule[] => rulesOf(subject, options, hasIngress, site);
  enlist(policy, { validate: rules });
  patchSpec(policy, () => [{ ingress: rules() }, options.spec]);
}

function rulesOf(subject: Subject, options: NetworkPolicyOptions, hasIngress: boolean, site: PropSite): Rule[] {
  const known = headPortsOf(subject.clusterSpec());
  const rule = (from: Peer[], ports: readonly (string | number)[], at = site): Rule => ({
    from,
    ports: ports.map((port, index) => ({ port: numberOf(port, known, at.at('ports', index)), protocol: 'TCP' })),
  });
  const allowed = (options.allow ?? []).map((peer, index) =>
    rule([peerOf(peer, site.at('allow', index))], peer.ports ?? PEER_PORTS, site.at('allow', index)),
  );
  const requirePeer = (name: string, who: string): void => {
    if (options.spec?.ingress || allowed.some(({ ports }) => ports?.some(({ port }) => port === known.get(name))))
      return;
    throw site.error(`would shut out ${who}`, `name it in \`allow\`, as in \`{ namespace, ports: ['${name}'] }\``);
  };
  const serves = subject.apiObject.kind === 'RayService';
  if (hasIngress) requirePeer('dashboard', 'the ingress controller');
  if (serves) requirePeer('serve', 'every caller of the Serve applications');

  const operator = options.operator ? peerOf(options.operator, site.at('operator')) : OPERATOR;
  const prometheus = options.prometheus ? peerOf(options.prometheus, site.at('prometheus')) : PROMETHEUS;
  const submitters = submittersOf(subject).map((matchLabels) => ({ podSelector: { matchLabels } }));
  return [
    { from: [{ podSelector: { matchLabels: subject.podSelector } }] },
    ...(submitters.length > 0 ? [rule(submitters, ['dashboard'])] : []),
    // The operator also asks the head's Serve proxy whether it is healthy.
    rule([operator], serves ? ['dashboard', 'serve'] : ['dashboard']),
    rule([prometheus], METRICS_PORTS),
    ...allowed,
  ];
}

function numberOf(port: string | number, known: ReadonlyMap<string, number>, site: PropSite): number {
  const number = typeof port === 'number' ? port : known.get(port);
  if (number !== undefined) return number;
  const help = didYouMean(String(port), [...known.keys()]) ?? `give a number, or ${listed(known.keys(), 'or')}`;
  throw site.error(`is \`${port}\`, but the head has no such port`, help);
}

function peerOf(source: NetworkSource, site: PropSite): Peer {
  const { namespace, podLabels, cidr } = source;
  site.atMostOne(source, 'namespace', 'cidr');
  site.atMostOne(source, 'podLabels', 'cidr');
  if (cidr !== undefined) return { ipBlock: { cidr } };
  if (namespace === undefined && podLabels === undefined) {
    throw site.error('names nobody', 'give `namespace`, `podLabels` or `cidr`');
  }
  return {
    namespaceSelector:
      namespace === undefined ? undefined : { matchLabels: { [plus.Namespace.NAME_LABEL]: namespace } },
    podSelector: podLabels && { matchLabels: podLabels },
  };
}

/** The labels of the pods that submit jobs to the chart's cluster: its own, and those of the App's jobs that select it. */
function submittersOf({ chart, apiObject, name }: Subject): Labels[] {
  return RenderPass.run(chart, (pass) => {
    const own = pass.render(apiObject);
    const jobs = own.kind === 'RayCluster' ? jobsByCluster(pass).get(`${own.metadata?.namespace}/${name}`) : [own];
    return (jobs ?? []).map(submitterLabels).filter((labels) => labels !== undefined);
  });
}

const jobsByCluster = memoize((pass: RenderPass) => {
  const jobs = pass.apiObjects
    .filter(({ kind }) => kind === 'RayJob' || kind === 'RayCronJob')
    .map((job) => pass.render(job));
  return groupBy(jobs, (job) => `${job.metadata?.namespace}/${jobSpecOf(job)?.clusterSelector?.['ray.io/cluster']}`);
});

function jobSpecOf(object: { readonly kind?: string }): RayJob['spec'] {
  if (object.kind === 'RayCronJob') return (object as RayCronJob).spec?.jobTemplate;
  return object.kind === 'RayJob' ? (object as RayJob).spec : undefined;
}

function submitterLabels(object: {
  readonly kind?: string;
  readonly metadata?: { readonly name?: string };
}): Labels | undefined {
  const job = jobSpecOf(object);
  if (job === undefined || (job.submissionMode ?? 'K8sJobMode') !== 'K8sJobMode') return undefined;
  if (object.kind === 'RayJob') return { 'batch.kubernetes.io/job-name': object.metadata?.name ?? '' };
  // Each run has another name. Without labels of their own, submitters can only be told from other pods.
  return unlessEmpty(job.submitterPodTemplate?.metadata?.labels ?? {}) ?? { 'ray.io/originated-from-crd': 'RayJob' };
}
