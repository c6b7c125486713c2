import * as plus from 'cdk8s-plus-28';
import { applyPatches } from '../../props/patch';
import { stringMap, text } from '../../props/schemas';
import { type Subject, switchOr } from '../../surroundings/subject';
import type { RayFeature } from './feature';

/** A ServiceAccount that a Ray chart makes for its pods. */
export interface ServiceAccountOptions {
  /** Its name. @default - the chart's, with `-ray` after it */
  readonly name?: string;
  /** Its annotations, such as those that tie it to a cloud identity. @default - none */
  readonly annotations?: Readonly<Record<string, string>>;
}

export const serviceAccountOptionsSchema = switchOr<ServiceAccountOptions>({
  name: text.optional(),
  annotations: stringMap.optional(),
});

/** KubeRay's own account is named after the cluster, so it changes with each upgrade or run. This one stays. */
export function addServiceAccount(subject: Subject, options: ServiceAccountOptions): void {
  const { name = `${subject.name}-ray`, annotations } = options;
  new plus.ServiceAccount(subject.chart, 'ServiceAccount', { metadata: { name, annotations } });
  subject.addFeature({
    pod: ({ node }) => (node.props.serviceAccount === undefined ? { spec: { serviceAccountName: name } } : undefined),
  });
}

/** The autoscaler needs a token, which an account may withhold, as those of cdk8s-plus do. The pod's word counts. */
export const autoscalerToken: RayFeature = {
  finish: (spec) => {
    const { serviceAccountName, automountServiceAccountToken = true } = spec.headGroupSpec.template.spec ?? {};
    if (!spec.enableInTreeAutoscaling || serviceAccountName === undefined) return spec;
    return applyPatches(spec, { headGroupSpec: { template: { spec: { automountServiceAccountToken } } } });
  },
};
