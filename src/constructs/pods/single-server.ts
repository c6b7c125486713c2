import { ApiObject } from 'cdk8s';
import * as plus from 'cdk8s-plus-28';
import type { Construct } from 'constructs';
import type { PodTemplateSpec } from '../../imports/types';
import type { Labels } from '../../scheduling/model/labels';
import { type Quantity, renderQuantity } from '../props/quantity';
import { patchSpec } from '../surroundings/subject';

/** One pod that keeps its data in a claim. The Deployment, the Service and the claim share a name. */
export interface SingleServer {
  readonly name: string;
  readonly namespace?: string;
  /** The program, for the pod's labels. */
  readonly application: string;
  readonly port: { readonly name: string; readonly port: number };
  readonly storage: Quantity;
  readonly storageClassName?: string;
  readonly pod: (labels: Labels) => PodTemplateSpec;
  /** The user's patch of the Deployment. */
  readonly spec?: object;
}

/** Adds the server's objects to the scope, and returns its Deployment. */
export function addSingleServer(scope: Construct, props: SingleServer): ApiObject {
  const { name, namespace, storage, storageClassName } = props;
  const metadata = { name, namespace };
  const labels = { 'app.kubernetes.io/name': props.application, 'app.kubernetes.io/instance': name };
  const accessModes = [plus.PersistentVolumeAccessMode.READ_WRITE_ONCE];
  const claim = new plus.PersistentVolumeClaim(scope, 'Claim', { metadata, accessModes, storageClassName });
  patchSpec(claim, () => [{ resources: { requests: { storage: renderQuantity(storage) } } }]);

  // The data takes one writer, and the claim one node. The pod that cdk8s-plus makes gives way to ours.
  const strategy = plus.DeploymentStrategy.recreate();
  const containers = [{ image: props.application }];
  const server = new plus.Deployment(scope, 'Server', { metadata, replicas: 1, strategy, select: false, containers });
  server.select(plus.LabelSelector.of({ labels }));
  patchSpec(server, () => [{ template: null }, { template: props.pod(labels) }, props.spec]);

  // Given the Deployment as its selector, a Service would select by a hashed label that these pods lack.
  const service = new plus.Service(scope, 'Service', { metadata, ports: [props.port] });
  for (const [key, value] of Object.entries(labels)) service.selectLabel(key, value);
  return ApiObject.of(server);
}
