import type { Container, PodSpec, ReplicaSpec } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Manifest } from '../../model/manifest';
import { assemble, managedElsewhere, type Part } from './assemble';
import { defineReader } from './define';
import { frameworkOf, rolesOf, TRAINING_KINDS } from './frameworks';
import { built } from './template';

export const TRAINING_OPERATOR = 'kubeflow.org/training-operator';
const PREFIX = 'training.kubeflow.org/';

/** Holds a PyTorch worker back until the master's name resolves. */
const MASTER_WAIT: Container = {
  name: 'init-pytorch',
  image: 'alpine:3.10',
  resources: { requests: { cpu: '50m', memory: '10Mi' }, limits: { cpu: '100m', memory: '20Mi' } },
};

function withPort(pod: PodSpec, job: Manifest): PodSpec {
  const { container, port } = frameworkOf(job);
  const added = { name: `${job.kind.toLowerCase()}-port`, containerPort: port, protocol: 'TCP' };
  const containers = pod.containers.map((each) => {
    const { ports = [] } = each;
    const isAdded = each.name === container && !ports.some(({ name }) => name === added.name);
    return isAdded ? { ...each, ports: [...ports, added] } : each;
  });
  return { ...pod, containers };
}

function rolePods(job: Manifest, role: string, spec: Field<ReplicaSpec>): Part {
  const framework = frameworkOf(job);
  const restartPolicy = spec.value.restartPolicy || framework.restartPolicy;
  const master = job.type === 'PyTorchJob' && role === 'Worker' ? rolesOf(job).at('Master').present() : undefined;
  const labels = {
    [`${PREFIX}operator-name`]: `${job.kind.toLowerCase()}-controller`,
    [`${PREFIX}job-name`]: job.name,
    [`${PREFIX}replica-type`]: role.toLowerCase(),
  };
  const template = built(spec.get('template'), labels, (pod) => ({
    ...withPort(pod, job),
    ...(master && { initContainers: [...(pod.initContainers ?? []), MASTER_WAIT] }),
    restartPolicy: restartPolicy === 'ExitCode' ? 'Never' : restartPolicy,
  }));
  return {
    name: role,
    count: spec.value.replicas ?? 1,
    countField: spec.get('replicas'),
    template,
    addedContainers: master && new Map([[MASTER_WAIT.name, master]]),
    queued: framework.roles.includes(role) && { template: built(spec.get('template'), {}) },
  };
}

export const trainingJobReader = defineReader(TRAINING_KINDS, (job) => {
  const { roles } = frameworkOf(job);
  const rank = (role: string): number => (roles.includes(role) ? roles.indexOf(role) : roles.length);
  const { suspend, managedBy } = job.body.spec?.runPolicy ?? {};
  return assemble(job, {
    parts: rolesOf(job)
      .entries()
      .sort(([a], [b]) => rank(a) - rank(b))
      .map(([role, spec]) => rolePods(job, role, spec)),
    finishes: true,
    suspended: suspend,
    varyingLabels: [`${PREFIX}replica-index`, `${PREFIX}job-role`],
    elsewhere: managedElsewhere(managedBy, TRAINING_OPERATOR),
  });
});
