import { type Definition, readDefinitions } from './definitions';
import type { Cluster } from './kubernetes';
import { reference } from './objects';
import type { Operator } from './operators';

const NAMESPACE = 'kueue-system';

/** The names that Kueue looks for in its authority's certificate and in its own. */
export const KUEUE_DNS_NAMES = ['kueue-ca', `kueue-webhook-service.${NAMESPACE}.svc`];

const FRAMEWORKS = [
  'batch/job',
  'pod',
  'deployment',
  'statefulset',
  'ray.io/raycluster',
  'ray.io/rayjob',
  'ray.io/rayservice',
  'jobset.x-k8s.io/jobset',
  'leaderworkerset.x-k8s.io/leaderworkerset',
];

const KUBEFLOW_FRAMEWORKS = [
  ...['jaxjob', 'mpijob', 'paddlejob', 'pytorchjob', 'tfjob', 'xgboostjob'].map((kind) => `kubeflow.org/${kind}`),
  'trainer.kubeflow.org/trainjob',
];

export async function kubeflowDefinitions(): Promise<Definition[]> {
  return [
    // Kueue takes the MPIJob of mpi-operator, which has the same name as the training operator's.
    ...(await readDefinitions('training-operator', 'manifests/base/crds', /_(?!mpijobs)/)),
    ...(await readDefinitions('mpi-operator', 'manifests/base')),
    ...(await readDefinitions('trainer', 'manifests/base/crds')),
  ];
}

export function kueue(withKubeflow: boolean, featureGates: Readonly<Record<string, boolean>>): Operator {
  return {
    name: 'kueue',
    folder: 'config/components',
    configuration: {
      apiVersion: 'config.kueue.x-k8s.io/v1beta2',
      namespace: NAMESPACE,
      integrations: { frameworks: [...FRAMEWORKS, ...(withKubeflow ? KUBEFLOW_FRAMEWORKS : [])] },
      // The visibility server would listen on every address.
      featureGates: { ...featureGates, VisibilityOnDemand: false },
    },
    // Upstream's selectors leave out only the system namespaces, where no scenario runs.
    selectors: () => ({}),
    converts: ['localqueues', 'clusterqueues', 'cohorts', 'workloads', 'multikueueclusters'],
  };
}

/** Kueue must manage its own certificate, or it reads one from /etc. It keeps a valid one that it finds here. */
export async function storeKueueCertificate({ api, certificates }: Cluster): Promise<void> {
  const [certificate, key] = [certificates.read('tls.crt', 'base64'), certificates.read('tls.key', 'base64')];
  await api.create(reference('v1', 'Namespace', NAMESPACE));
  await api.create({
    ...reference('v1', 'Secret', 'kueue-webhook-server-cert', NAMESPACE),
    data: { 'ca.crt': certificate, 'ca.key': key, 'tls.crt': certificate, 'tls.key': key },
  });
}
