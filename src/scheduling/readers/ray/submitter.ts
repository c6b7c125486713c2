import type { PodTemplateSpec, RayJobSpec } from '../../../imports/types';
import { selectsCluster, submissionModeOf } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import type { PodSet } from '../../model/workload';
import { submitterContainer } from './containers';

/** Stands for the image of a selected cluster's head, which may be declared elsewhere. */
const SELECTED_IMAGE = 'rayproject/ray';

/** The pod of the Job that submits the entrypoint, in the one mode that has such a Job. */
export function submitterPods(job: Field<RayJobSpec>): PodSet | undefined {
  if (submissionModeOf(job) !== 'K8sJobMode') return undefined;
  const field = job.get('submitterPodTemplate');
  const headImage = job.value.rayClusterSpec?.headGroupSpec.template.spec?.containers[0]?.image;
  const container = submitterContainer(selectsCluster(job) ? SELECTED_IMAGE : headImage);
  const { metadata, spec }: PodTemplateSpec = field.value ?? {
    spec: { containers: [container], restartPolicy: 'Never' },
  };
  const labels = {
    ...metadata?.labels,
    'ray.io/originated-from-cr-name': job.manifest.name,
    'ray.io/originated-from-crd': 'RayJob',
    'app.kubernetes.io/created-by': 'kuberay-operator',
  };
  return {
    name: 'submitter',
    count: 1,
    countField: job.get('submissionMode'),
    template: field.holding({ metadata: { ...metadata, labels }, spec }),
    addedContainers: field.value ? undefined : new Map([[container.name, job.get('submissionMode')]]),
  };
}
