import { getVersion } from '@pulumi/kubernetes/utilities';
import * as pulumi from '@pulumi/pulumi';
import { versionsOf } from '../scheduling/kubernetes/schema/api-groups';
import { groupOf } from '../scheduling/model/kinds';
import type { KubernetesObject } from '../scheduling/model/manifest';
import { withOutputs } from './outputs';

const SECRET_FIELDS = ['data', 'stringData'];

/** One Kubernetes object, of the same Pulumi type as the class that `@pulumi/kubernetes` has for its kind. */
export class ObjectResource extends pulumi.CustomResource {
  /** Such as `ray.io/v1`. */
  declare readonly apiVersion: pulumi.Output<string>;
  /** Such as `RayCluster`. */
  declare readonly kind: pulumi.Output<string>;
  /** As the cluster holds it, with the name that a `generateName` led to. */
  declare readonly metadata: pulumi.Output<{
    name: string;
    namespace?: string;
    uid?: string;
    labels?: Record<string, string>;
    annotations?: Record<string, string>;
  }>;
  /** As the cluster holds it, if the kind has one. */
  declare readonly spec: pulumi.Output<Record<string, unknown> | undefined>;
  /** As it was when Pulumi last wrote or refreshed the object. */
  declare readonly status: pulumi.Output<Record<string, unknown> | undefined>;

  /** @internal */
  constructor(name: string, object: KubernetesObject, options: pulumi.CustomResourceOptions) {
    const { apiVersion = '', kind = '' } = object;
    const inputs: Record<string, unknown> = { spec: undefined, status: undefined, ...withOutputs(object) };
    const secretFields = apiVersion === 'v1' && kind === 'Secret' ? SECRET_FIELDS : [];
    for (const field of secretFields) inputs[field] &&= pulumi.secret(inputs[field]);

    // Without these, a new API version would be a new resource, and deleting the old one would delete the object.
    const aliases = versionsOf(groupOf(apiVersion), kind)
      .filter((version) => version.apiVersion !== apiVersion)
      .map((version) => ({ type: typeOf(version.apiVersion, kind) }));
    const own = { version: getVersion(), aliases, additionalSecretOutputs: secretFields };
    super(typeOf(apiVersion, kind), name, inputs, pulumi.mergeOptions(own, options));
  }
}

function typeOf(apiVersion: string, kind: string): string {
  return `kubernetes:${apiVersion.includes('/') ? apiVersion : `core/${apiVersion}`}:${kind}`;
}
