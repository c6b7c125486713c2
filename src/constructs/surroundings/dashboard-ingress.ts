import { App, Chart } from 'cdk8s';
import * as plus from 'cdk8s-plus-28';
import { z } from 'zod';
import { dnsSubdomainFault } from '../../scheduling/model/names';
import { isUnresolved } from '../../scheduling/model/unresolved';
import { type Named, named, nameOf } from '../props/named';
import type { PropSite } from '../props/props-error';
import { strictProps, stringMap, text } from '../props/schemas';
import { headServiceOf } from '../ray/features/head-ports';
import { lazily } from '../synth/lazily';
import { headPortsOf } from './ports';
import { patchSpec, type SpecPatchProps, specPatchShape, type Subject } from './subject';

/** An Ingress named `<name>-dashboard`. Whoever passes the dashboard's authentication can run any code. */
export interface DashboardIngressOptions extends SpecPatchProps {
  /** The host name that users open, such as `ray.example.com`. */
  readonly host: string;
  /** The IngressClass. @default - the Kubernetes cluster's default class */
  readonly className?: string;
  /** A Secret with the host's certificate. @default - plain HTTP, unless the controller adds TLS */
  readonly tlsSecret?: Named;
  /** Annotations of the Ingress, for its controller or for cert-manager. @default - none */
  readonly annotations?: Readonly<Record<string, string>>;
}

const HOST_HELP = "give a host name in lower case, with no scheme, port or path, such as 'ray.example.com'";
const isHost = (host: string): boolean =>
  isUnresolved(host) || (dnsSubdomainFault(host) === undefined && !/^[\d.]+$/.test(host));

export const dashboardIngressSchema = strictProps<DashboardIngressOptions>({
  ...specPatchShape,
  host: z.string(HOST_HELP).refine(isHost, HOST_HELP),
  className: text.optional(),
  tlsSecret: named('Secret').optional(),
  annotations: stringMap.optional(),
});

/** The checker's `exposed-dashboard` rule reports an Ingress that has neither a token nor a login behind it. */
export function addDashboardIngress(subject: Subject, options: DashboardIngressOptions, site: PropSite): void {
  const { chart, name, headService, apiObject } = subject;
  if (headService === undefined) {
    throw site.error(
      `has no lasting Service to lead to in a ${apiObject.kind}`,
      'use `kubectl port-forward` for a run',
    );
  }
  if (apiObject.kind === 'RayJob') {
    // An earlier operator gives a job only the Service of its cluster, whose name is random.
    subject.addFeature({
      cluster: ({ versions }) => {
        versions.require({ kuberay: '1.5' }, site);
        return undefined;
      },
    });
  }
  const { host, className, tlsSecret, annotations } = options;
  // KubeRay makes the Service and the user the Secret, so their stand-ins go in a chart that is never written.
  const elsewhere = new Chart(new App(), 'elsewhere');
  const port = lazily(() => headPortsOf(subject.clusterSpec()).get('dashboard'));
  const backend =
    apiObject.kind === 'RayCluster' ? lazily(() => headServiceOf(subject.clusterSpec(), name)) : headService;
  const service = new plus.Service(elsewhere, 'head', { metadata: { name: backend }, ports: [{ port }] });
  const secret = tlsSecret === undefined ? undefined : plus.Secret.fromSecretName(elsewhere, 'tls', nameOf(tlsSecret));
  const ingress = new plus.Ingress(chart, 'DashboardIngress', {
    metadata: { name: `${name}-dashboard`, annotations },
    className,
    rules: [{ host, backend: plus.IngressBackend.fromService(service) }],
    tls: secret && [{ hosts: [host], secret }],
  });
  patchSpec(ingress, () => [options.spec]);
}
