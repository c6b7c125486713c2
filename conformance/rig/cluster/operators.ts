import { join } from 'node:path';
import { moduleFolder } from '../go';
import { freePort, isHealthy, LOOPBACK } from '../loopback';
import { type Definition, installDefinitions, readDefinitions, readYaml } from './definitions';
import { CLIENT_QPS, type Cluster, launch, writeScratchFile } from './kubernetes';
import type { Reference } from './objects';

/** A controller-runtime program with webhooks. The three differ only in these details. */
export interface Operator {
  readonly name: 'kueue' | 'jobset' | 'lws';
  /** The module's folder that holds `crd/` and `webhook/`. */
  readonly folder: string;
  /** Its configuration file, apart from addresses. */
  readonly configuration: object;
  /** What upstream's kustomization adds to a webhook. */
  selectors(webhook: string): object;
  /** The plurals of the CRDs whose versions it converts. */
  readonly converts?: readonly string[];
}

interface WebhookConfiguration extends Reference {
  readonly webhooks: readonly { name: string; clientConfig: { service: { path: string } } }[];
}

function podOwner(name: 'jobset' | 'lws', folder: string, podLabel: string): Operator {
  const objectSelector = { matchExpressions: [{ key: podLabel, operator: 'Exists' }] };
  return {
    name,
    folder,
    configuration: { apiVersion: `config.${name}.x-k8s.io/v1alpha1`, internalCertManagement: { enable: false } },
    selectors: (webhook) => (webhook.endsWith('pod.kb.io') ? { objectSelector } : {}),
  };
}

export const JOBSET = podOwner('jobset', 'config/components', 'jobset.sigs.k8s.io/jobset-name');
export const LEADER_WORKER_SET = podOwner('lws', 'config', 'leaderworkerset.sigs.k8s.io/name');

/** Installs an operator's CRDs and webhooks, and returns what starts it. */
export async function installOperator(cluster: Cluster, operator: Operator): Promise<() => Promise<void>> {
  const port = await freePort();
  const clientConfig = (path: string): object => ({
    url: `https://${LOOPBACK}:${port}${path}`,
    caBundle: cluster.certificates.read('tls.crt', 'base64'),
  });
  const webhook = { clientConfig: clientConfig('/convert'), conversionReviewVersions: ['v1'] };
  const withConversion = (definition: Definition): Definition =>
    operator.converts?.includes(definition.spec.names.plural)
      ? { ...definition, spec: { ...definition.spec, conversion: { strategy: 'Webhook', webhook } } }
      : definition;
  const definitions = await readDefinitions(operator.name, join(operator.folder, 'crd/bases'));
  await installDefinitions(cluster.api, definitions.map(withConversion));

  const file = join(await moduleFolder(operator.name), operator.folder, 'webhook/manifests.yaml');
  for (const configuration of readYaml<WebhookConfiguration>(file)) {
    await cluster.api.create({
      ...configuration,
      metadata: { name: `${operator.name}-${configuration.metadata?.name}` },
      webhooks: configuration.webhooks.map((each) => ({
        ...each,
        ...operator.selectors(each.name),
        clientConfig: clientConfig(each.clientConfig.service.path),
      })),
    });
  }
  return () => startOperator(cluster, operator, port);
}

async function startOperator(cluster: Cluster, operator: Operator, webhookPort: number): Promise<void> {
  const probes = `${LOOPBACK}:${await freePort()}`;
  const config = writeScratchFile('config.json', {
    ...operator.configuration,
    kind: 'Configuration',
    health: { healthProbeBindAddress: probes },
    metrics: { bindAddress: '0' },
    webhook: { host: LOOPBACK, port: webhookPort, certDir: cluster.certificates.folder },
    leaderElection: { leaderElect: false },
    clientConnection: { qps: CLIENT_QPS, burst: CLIENT_QPS },
  });
  const daemon = await launch(cluster, operator.name, { config });
  await daemon.ready(async () => daemon.log().includes('Starting workers') && isHealthy(`http://${probes}/readyz`));
}

export async function startKubeRay(cluster: Cluster, featureGates: Readonly<Record<string, boolean>>): Promise<void> {
  const daemon = await launch(cluster, 'kuberay', {
    'metrics-addr': '0',
    'health-probe-bind-address': '0',
    'enable-leader-election': false,
    // Calls to Ray then go to the API server, which has no endpoint for a Service and refuses a pod's loopback address.
    'use-kubernetes-proxy': true,
    'feature-gates': Object.entries({ RayCronJob: true, ...featureGates })
      .map(([gate, on]) => `${gate}=${on}`)
      .join(),
    'reconcile-concurrency': 4,
    qps: CLIENT_QPS,
    burst: CLIENT_QPS,
  });
  await daemon.ready(() => daemon.log().includes('Starting workers'));
}
