import type { ObjectMeta, PodTemplateSpec } from '../../../imports/types';
import { DEFAULT_QUEUE, QUEUE_LABEL } from '../../kueue/queue-name';
import type { Field } from '../../model/field';
import { entryOf } from '../../model/labels';
import type { Scope } from '../../scope';

/** The template's metadata, if only that names a queue. Kueue then ignores the owner, and queues each pod alone. */
export function podQueueMetadata(
  template: Field<PodTemplateSpec>,
  scope: Scope,
): Field<ObjectMeta | undefined> | undefined {
  const { manifest } = template;
  if (manifest.label(QUEUE_LABEL) || scope.find('LocalQueue', DEFAULT_QUEUE, manifest.namespace)) return undefined;
  return entryOf(template.value.metadata?.labels, QUEUE_LABEL) ? template.get('metadata') : undefined;
}
