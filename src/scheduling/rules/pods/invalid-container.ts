import type { Container } from '../../../imports/types';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { dns1123LabelFault } from '../../model/names';
import { chosen, fault, named, oneOf, repeats, required, unique } from './checks';
import { definePodRule, type Pod, type PodContainer, workerExample } from './pod-rule';

export const invalidContainer = definePodRule({
  id: 'invalid-container',
  summary: 'A container has a bad or repeated name, no image, or a policy that does not exist.',
  explanation: `A pod template inside a custom resource is checked only against the CRD's schema. The API server
validates the pod when the operator creates it, so the object applies cleanly and then has no pods. Only the operator's
log and events say \`Pod "..." is invalid\`.

Container names are DNS labels, and are unique across containers and init containers. That includes those that the
operator adds, such as KubeRay's \`autoscaler\` and \`wait-gcs-ready\`.`,
  example: workerExample({ container: { name: 'Ray_Worker' } }, { container: { name: 'ray-worker' } }),
  *faults(pod) {
    yield* required(pod.spec.get('containers'), 'the pod');
    yield* repeatedNames(pod);
    for (const container of pod.containers) {
      const { field } = container;
      yield* named(field.get('name'), 'container name', dns1123LabelFault);
      yield* imageFaults(container);
      yield* oneOf(field.get('imagePullPolicy'), ['Always', 'IfNotPresent', 'Never']);
      yield* oneOf(field.get('terminationMessagePolicy'), ['File', 'FallbackToLogsOnError']);
      yield* oneOf(field.get('restartPolicy'), ['Always', 'OnFailure', 'Never']);
      if (field.value.restartPolicyRules) yield* restartRuleFaults(field);
      if (field.value.resizePolicy) yield* resizeFaults(container, pod);
    }
  },
});

function repeatedNames({ containers }: Pod): Finding[] {
  if (containers.length < 2) return [];
  const added = containers.filter(({ addedBy }) => addedBy);
  // The operator's come first, so that the user's container is the one to rename.
  const ordered = [...added, ...containers.filter(({ addedBy }) => !addedBy)];
  return repeats(ordered, ({ field }) => field.value.name).flatMap(({ field }) => {
    const { name } = field.value;
    const message = added.some((other) => other.field.value.name === name)
      ? `the operator adds a container named \`${name}\`, so the pod would have two`
      : `two containers are named \`${name}\``;
    return fault(field.get('name'), message, 'rename this one');
  });
}

function imageFaults({ field, addedBy }: PodContainer): Finding[] {
  // An added container takes its image from one of the user's, which is reported.
  if (addedBy) return [];
  const { name, image = '' } = field.value;
  if (image === image.trim()) return required(field.get('image'), `container \`${name}\``);
  return fault(field.get('image'), `the image of container \`${name}\` starts or ends with white space`, 'remove it');
}

function* restartRuleFaults(container: Field<Container>): Iterable<Finding> {
  const rules = container.get('restartPolicyRules').items();
  if (rules.length > 0) yield* required(container.get('restartPolicy'), 'a container with `restartPolicyRules`');
  for (const rule of rules) {
    yield* chosen(rule.get('action'), ['Restart', 'RestartAllContainers']);
    yield* rule.value.exitCodes
      ? chosen(rule.get('exitCodes').get('operator'), ['In', 'NotIn'])
      : fault(rule, 'a restart rule has no `exitCodes`', 'set `exitCodes`');
  }
}

function* resizeFaults({ field, isInit }: PodContainer, { spec }: Pod): Iterable<Finding> {
  const policies = field.get('resizePolicy').items();
  const restarts = spec.value.restartPolicy !== 'Never' && (!isInit || field.value.restartPolicy === 'Always');
  yield* unique(
    policies.map((policy) => policy.get('resourceName')),
    'resized resource',
  );
  for (const policy of policies) {
    yield* chosen(policy.get('resourceName'), ['cpu', 'memory']);
    yield* chosen(policy.get('restartPolicy'), restarts ? ['NotRequired', 'RestartContainer'] : ['NotRequired']);
  }
}
