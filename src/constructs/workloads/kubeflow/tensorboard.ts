import { ApiObject } from 'cdk8s';
import type { Construct } from 'constructs';
import { PodBuilder, type PodProps, unqueuedPodShape } from '../../pods/pod';
import { strictProps, text } from '../../props/schemas';
import type { WorkloadBuilder } from '../workload-builder';
import type { WorkloadProps } from '../workload-props';

const CONTAINER = 'tensorboard';
const IMAGE = 'tensorflow/tensorflow:2.19.0';
const PORT = 6006;

/**
 * A TensorBoard Deployment and its Service, both named `<job>-tensorboard`. It gets the job's volumes, environment and
 * account, but not its image or queue. It has no authentication, and nothing exposes it outside the cluster.
 */
export interface TensorBoardProps extends Omit<PodProps, 'topology'> {
  /** Where the job writes its events: a path on one of the volumes, or a bucket's address. */
  readonly logDir: string;
  /** An image with `tensorboard` on its path. @default 'tensorflow/tensorflow:2.19.0' */
  readonly image?: string;
}

export const tensorBoardSchema = strictProps<TensorBoardProps>({ ...unqueuedPodShape, logDir: text });

/** Returns its address. */
export function createTensorBoard(
  scope: Construct,
  props: TensorBoardProps,
  job: WorkloadBuilder<WorkloadProps>,
): string {
  const { namespace } = job.metadata;
  const metadata = { name: `${job.name}-tensorboard`, namespace };
  const selector = { 'app.kubernetes.io/name': CONTAINER, 'app.kubernetes.io/instance': job.name };
  const server = {
    name: CONTAINER,
    command: ['tensorboard', `--logdir=${props.logDir}`, `--port=${PORT}`, '--bind_all'],
    ports: [{ name: 'http', containerPort: PORT }],
  };
  const template = new PodBuilder(props, job.site.at('tensorBoard'), { cpu: '500m', memory: '2Gi' }).render({
    container: CONTAINER,
    shared: { ...job.props, image: IMAGE },
    patches: [{ metadata: { labels: selector }, spec: { containers: [server] } }],
  });

  const deployment = { replicas: 1, selector: { matchLabels: selector }, template };
  new ApiObject(scope, 'tensorboard', { apiVersion: 'apps/v1', kind: 'Deployment', metadata, spec: deployment });
  const service = { selector, ports: [{ name: 'http', port: PORT }] };
  new ApiObject(scope, 'tensorboard-service', { apiVersion: 'v1', kind: 'Service', metadata, spec: service });
  return `http://${metadata.name}${namespace === undefined ? '' : `.${namespace}.svc`}:${PORT}`;
}
