import type { ApiObject } from 'cdk8s';
import { Construct } from 'constructs';
import { z } from 'zod';
import type { PodTemplateSpec } from '../../imports/types';
import type { Labels } from '../../scheduling/model/labels';
import { dns1035LabelFault } from '../../scheduling/model/names';
import { PodBuilder, type PodProps, unqueuedPodShape } from '../pods/pod';
import { addSingleServer } from '../pods/single-server';
import { requireChart } from '../props/chart-scope';
import { objectName } from '../props/object-name';
import { parseProps } from '../props/parse-props';
import { PropSite } from '../props/props-error';
import { bytes, type Quantity } from '../props/quantity';
import { type Shape, strictProps, text } from '../props/schemas';
import { enlist } from '../synth/hook';
import { type SpecPatchProps, specPatchShape } from './subject';

const IMAGE = 'ghcr.io/mlflow/mlflow:v3.18.0';
const PORT = 5000;
const DATA = '/mlflow';

/** Props of `MlflowServer`. Its container is named `mlflow`, and `spec` patches its Deployment. */
export interface MlflowServerProps extends Omit<PodProps, 'topology'>, SpecPatchProps {
  /** The name of its Deployment, Service and claim. @default - the construct's id; in a Ray chart's props, `<name>-mlflow` */
  readonly name?: string;
  /** Their namespace. @default - the chart's */
  readonly namespace?: string;
  /** An image with `mlflow` on its path. @default 'ghcr.io/mlflow/mlflow:v3.18.0' */
  readonly image?: string;
  /** The size of the claim that holds its database and artifacts. @default '10Gi' */
  readonly storage?: Quantity;
  /** The claim's StorageClass. @default - the Kubernetes cluster's default class */
  readonly storageClassName?: string;
  /** Host names that it answers to, beside its Service's and `localhost`, such as an Ingress's. @default - none */
  readonly allowedHosts?: readonly string[];
}

export const mlflowServerShape: Shape<MlflowServerProps> = {
  ...unqueuedPodShape,
  ...specPatchShape,
  name: text.optional(),
  namespace: text.optional(),
  storage: bytes.optional(),
  storageClassName: text.optional(),
  allowedHosts: z.array(text).optional(),
};

const schema = strictProps(mlflowServerShape);

/** An MLflow tracking server, to give as the `mlflow` of Ray charts. It has no login, and nothing exposes it. */
export class MlflowServer extends Construct {
  /** The name of its Deployment, Service and claim. */
  readonly name: string;
  /** Their namespace, if it is known. */
  readonly namespace?: string;
  /** Its address within the Kubernetes cluster. */
  readonly trackingUri: string;
  /** The Deployment, for a `JsonPatch`. */
  readonly apiObject: ApiObject;

  constructor(scope: Construct, id: string, props: MlflowServerProps = {}) {
    const site = PropSite.of(scope, id);
    const parsed = parseProps(schema, props, site);
    const pod = new PodBuilder(parsed, site);
    const chart = requireChart(scope, site);
    const name = objectName(parsed.name, id, dns1035LabelFault, site.at('name'));
    const { namespace = chart.namespace, storage = '10Gi', storageClassName } = parsed;
    super(scope, id);
    enlist(this);
    this.name = name;
    this.namespace = namespace;
    this.trackingUri = `http://${name}${namespace === undefined ? '' : `.${namespace}.svc`}:${PORT}`;

    this.apiObject = addSingleServer(this, {
      name,
      namespace,
      application: 'mlflow',
      port: { name: 'http', port: PORT },
      storage,
      storageClassName,
      pod: (labels) => serverPod(pod, this, labels, parsed),
      spec: parsed.spec,
    });
  }
}

/** The settings are variables, so that `env` can point the server at another database or a bucket. */
function serverPod(
  pod: PodBuilder,
  { name, namespace }: MlflowServer,
  labels: Labels,
  { allowedHosts = [] }: MlflowServerProps,
): PodTemplateSpec {
  // MLflow refuses a request whose Host or Origin header it was not told of.
  const qualified = namespace ? ['', '.svc', '.svc.cluster.local'].map((end) => `${name}.${namespace}${end}`) : [];
  const hosts = ['localhost', '127.0.0.1', name, ...qualified, ...allowedHosts].flatMap((host) => [host, `${host}:*`]);
  const origins = allowedHosts.flatMap((host) => [`https://${host}`, `http://${host}`]);
  const env = {
    MLFLOW_BACKEND_STORE_URI: `sqlite:///${DATA}/mlflow.db`,
    MLFLOW_ARTIFACTS_DESTINATION: `${DATA}/artifacts`,
    MLFLOW_SERVER_ALLOWED_HOSTS: hosts.join(','),
    ...(origins.length > 0 && { MLFLOW_SERVER_CORS_ALLOWED_ORIGINS: origins.join(',') }),
    // Each worker and each runner of background jobs is a Python process of its own.
    MLFLOW_WORKERS: '2',
    MLFLOW_SERVER_ENABLE_JOB_EXECUTION: 'false',
  };
  const volumes = [{ volume: { name: 'mlflow', persistentVolumeClaim: { claimName: name } }, mountPath: DATA }];
  const container = {
    name: 'mlflow',
    command: ['mlflow', 'server', '--host=0.0.0.0', `--port=${PORT}`],
    ports: [{ name: 'http', containerPort: PORT }],
    readinessProbe: { httpGet: { path: '/health', port: PORT } },
  };
  // A Service named `mlflow` would otherwise set MLFLOW_PORT to an address.
  const spec = { containers: [container], enableServiceLinks: false };
  return pod.render({
    container: container.name,
    shared: { image: IMAGE, env, volumes },
    patches: [{ metadata: { labels }, spec }],
  });
}
