import { ownValue } from '../../model/field';
import { labelFaults } from '../../model/label-syntax';
import { labelKeyFault, type NameCheck } from '../../model/names';
import { fault, named } from './checks';
import { definePodRule, workerExample } from './pod-rule';
import { reservedFaults } from './reserved-annotations';

const MOST_ANNOTATION_BYTES = 256 * 1024;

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
    const { written } = metadata;
    if (written === undefined) return;
    const labels = metadata.get('labels');
    const own = ownValue(written, 'labels');
    for (const key of Object.keys(labels.value ?? {})) {
      const label = labels.get(key);
      if (ownValue(own, key) === label.value) yield* labelFaults(label, 'label', key, label.value);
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
