import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { labelFaults } from '../../model/label-syntax';
import { labelKeyFault, type NameCheck } from '../../model/names';
import { isUnresolved } from '../../model/unresolved';
import { fault, named, relativePathFault } from './checks';
import { definePodRule, type Pod, workerExample } from './pod-rule';

const MOST_ANNOTATION_BYTES = 256 * 1024;

const DELETION_COST = 'controller.kubernetes.io/pod-deletion-cost';
const APP_ARMOR = 'container.apparmor.security.beta.kubernetes.io/';
const SECCOMP =
  /^(seccomp\.security\.alpha\.kubernetes\.io\/pod$|container\.seccomp\.security\.alpha\.kubernetes\.io\/)/;

const annotationKeyFault: NameCheck = (key) => labelKeyFault(key.toLowerCase());

export const invalidPodMetadata = definePodRule({
  id: 'invalid-pod-metadata',
  summary: 'A label or annotation of a pod template is malformed or too large.',
  explanation: `The API server refuses the pod. A key is an optional DNS prefix and \`/\`, then at most 63 letters,
digits, \`-\`, \`_\` and \`.\`, with a letter or digit at each end. A label's value is empty or has the form of that last
part, so free text belongs in an annotation. All annotations together may take 256 KiB.`,
  example: workerExample(
    { metadata: { labels: { owner: 'ml@example.com' } } },
    { metadata: { annotations: { owner: 'ml@example.com' } } },
  ),
  *faults(pod) {
    const { template } = pod;
    const metadata = template.get('metadata');
    // A label that the operator derives has a rule that points at what it derives from.
    const written = template.manifest.root.at(...metadata.path);
    if (written.value === undefined) return;
    for (const [key, label] of metadata.get('labels').entries()) {
      if (written.at('labels', key).value === label.value) yield* labelFaults(label, 'label', key, label.value);
    }

    const annotations = metadata.get('annotations').entries();
    for (const [key, at] of annotations)
      yield* [...named(at.holding(key), 'annotation key', annotationKeyFault), ...reservedFaults(key, at, pod)];
    const size = annotations.reduce((sum, [key, { value }]) => sum + key.length + value.length, 0);
    if (size > MOST_ANNOTATION_BYTES) {
      yield* fault(
        metadata.get('annotations'),
        "the pod's annotations take more than 256 KiB",
        'move the data to a ConfigMap',
      );
    }
  },
});

/** The annotations whose values the API server reads. */
function reservedFaults(key: string, at: Field<string>, { containers }: Pod): Finding[] {
  const { value } = at;
  const unless = (isValid: boolean, form: string): Finding[] =>
    isValid || isUnresolved(value) ? [] : fault(at, `\`${key}\` must be ${form}`, 'correct its value');
  if (key === DELETION_COST)
    return unless(/^(0|[1-9]\d*|-\d+)$/.test(value) && (Number(value) | 0) === Number(value), 'a 32-bit integer');

  const [, file] = /^localhost\/(.*)$/s.exec(value) ?? [];
  const profiles = '`runtime/default`, `unconfined` or `localhost/NAME`';
  const isBuiltIn = value === 'runtime/default' || value === 'unconfined';
  if (SECCOMP.test(key))
    return unless(
      isBuiltIn || value === 'docker/default' || (file !== undefined && !relativePathFault(file)),
      profiles,
    );
  if (!key.startsWith(APP_ARMOR)) return [];
  const name = key.slice(APP_ARMOR.length);
  return containers.some(({ field }) => field.value.name === name || isUnresolved(field.value.name))
    ? unless(isBuiltIn || value === '' || file !== undefined, profiles)
    : fault(
        at,
        `the pod has no container named \`${name}\` to give a profile`,
        'end the key in the name of a container',
      );
}
