import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startEtcd } from '../etcd';
import { type Program, program } from '../go';
import { freePort, LOOPBACK } from '../loopback';
import { Daemon, flags, scratchFolder } from '../processes';
import { Api } from './api';
import type { Certificates } from './certificates';

/** Without node lifecycle, nodes stay as they were written. Without endpoints, a Service leads nowhere. */
const CONTROLLERS = [
  'deployment',
  'replicaset',
  'statefulset',
  'job',
  'resourcequota',
  'serviceaccount',
  'garbagecollector',
  'namespace',
];

export const CLIENT_QPS = 1000;

/** What a program needs to join a control plane. */
export interface Cluster {
  readonly api: Api;
  readonly kubeconfig: string;
  readonly certificates: Certificates;
  readonly daemons: Map<Program | 'etcd', Daemon>;
}

export function writeScratchFile(name: string, content: string | object): string {
  const file = join(scratchFolder(), name);
  writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
  return file;
}

export async function launch(cluster: Cluster, name: Program, options: Parameters<typeof flags>[0]): Promise<Daemon> {
  // Debian's etcd is too old for streamed lists.
  const env = { KUBECONFIG: cluster.kubeconfig, KUBE_FEATURE_WatchListClient: 'false', GOGC: '300' };
  const daemon = new Daemon(await program(name), flags(options), { env });
  cluster.daemons.set(name, daemon);
  return daemon;
}

/** Starts etcd and the API server. `admissionPlugins` are added to the default ones. */
export async function startApiServer(
  certificates: Certificates,
  admissionPlugins: readonly string[],
): Promise<Cluster> {
  const etcd = await startEtcd();
  const port = await freePort();
  const url = `https://${LOOPBACK}:${port}`;
  const token = randomUUID();
  const cluster: Cluster = {
    api: new Api(url, certificates.read('tls.crt', 'utf8'), token),
    kubeconfig: writeKubeconfig(url, certificates, token),
    certificates,
    daemons: new Map([['etcd', etcd.daemon]]),
  };
  const daemon = await launch(cluster, 'kube-apiserver', {
    'etcd-servers': etcd.url,
    'bind-address': LOOPBACK,
    'advertise-address': LOOPBACK,
    'secure-port': port,
    'endpoint-reconciler-type': 'none',
    'service-cluster-ip-range': '127.128.0.0/16',
    'tls-cert-file': certificates.path('tls.crt'),
    'tls-private-key-file': certificates.path('tls.key'),
    'token-auth-file': writeScratchFile('tokens.csv', `${token},admin,admin,system:masters\n`),
    'authorization-mode': 'RBAC',
    'service-account-issuer': url,
    'service-account-key-file': certificates.path('tls.key'),
    'service-account-signing-key-file': certificates.path('tls.key'),
    'allow-privileged': true,
    'enable-priority-and-fairness': false,
    'enable-admission-plugins': admissionPlugins.join(),
    // It taints each new node as not ready, for the node lifecycle controller to undo.
    'disable-admission-plugins': 'TaintNodesByCondition',
  });
  await daemon.ready(() => cluster.api.isReady());
  return cluster;
}

function writeKubeconfig(server: string, certificates: Certificates, token: string): string {
  const name = 'conformance';
  return writeScratchFile('kubeconfig', {
    apiVersion: 'v1',
    kind: 'Config',
    clusters: [{ name, cluster: { server, 'certificate-authority-data': certificates.read('tls.crt', 'base64') } }],
    users: [{ name, user: { token } }],
    contexts: [{ name, context: { cluster: name, user: name } }],
    'current-context': name,
  });
}

/** Starts the scheduler and the controller manager, which open no port. The CRDs must be in place. */
export async function startControllers(cluster: Cluster): Promise<void> {
  const common = {
    kubeconfig: cluster.kubeconfig,
    'secure-port': 0,
    'leader-elect': false,
    'kube-api-qps': CLIENT_QPS,
    'kube-api-burst': CLIENT_QPS,
  };
  const scheduler = await launch(cluster, 'kube-scheduler', { ...common, v: 1 });
  const manager = await launch(cluster, 'kube-controller-manager', { ...common, controllers: CONTROLLERS.join() });
  await scheduler.ready(() => scheduler.log().includes('Starting Kubernetes Scheduler'));
  await manager.ready(async () => (await cluster.api.list('v1', 'ServiceAccount')).length > 0);
}
