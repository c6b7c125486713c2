// A delta as it is reported. A value is shown only where it is known not to be a secret.
import { formatPath } from '../model/field';
import { isMapping } from '../model/mapping';
import { originOf } from '../model/origin';
import { type Delta, nameOfItem } from './deltas';
import type { FieldChange } from './model';
import type { Update } from './update';

const LONGEST_VALUE = 160;

/** Maps and lists that hold only names. */
const PLAIN_PARTS =
  /\.(?:labels|matchLabels|nodeLabels|nodeSelector|affinity|tolerations|taints|nodeTaints|levels|coveredResources)(?:$|[.[])/;
/** Fields that hold a name, a version or a choice. */
const PLAIN_FIELDS =
  /(?:^apiVersion|\.(?:image|name|type|schedule|timeZone|managedBy|clusterQueue|mountPath|\w+(?:Name|Version|Policy|Mode|Type)))$/;
const PLAIN_SETTINGS = /\.rayStartParams\.(?:num-\w+|[\w-]*(?:memory|port))$|\.annotations\["kueue\.x-k8s\.io\//;

export function fieldChange(delta: Delta, { old, next }: Update): FieldChange {
  const action = actionOf(delta);
  const { source } = (action === 'removed' && typeof delta.path.at(-1) === 'number' ? old : next).manifest;
  const { location } = originOf(source)?.(delta.path) ?? {};
  const [before, after] = [delta.before, delta.after].map((value) => shown(value, delta));
  const isWhole = (action === 'added' || before !== undefined) && (action === 'removed' || after !== undefined);
  return {
    path: formatPath(delta.path),
    action,
    ...(isWhole && before !== undefined && { before }),
    ...(isWhole && after !== undefined && { after }),
    ...(location && { location }),
  };
}

function actionOf({ before, after, only }: Delta): FieldChange['action'] {
  if (only === 'order') return 'reordered';
  if (before === undefined) return 'added';
  return after === undefined ? 'removed' : 'changed';
}

function shown(value: unknown, delta: Delta): string | undefined {
  if (value === undefined || delta.schema === undefined || delta.only === 'order') return undefined;
  const name = isMapping(value) ? nameOfItem(value) : undefined;
  if (name === undefined && !isPlain(delta)) return undefined;
  const text = name ?? (typeof value === 'string' ? value : JSON.stringify(value));
  return text.length <= LONGEST_VALUE && !/:\/\/|:\S*@(?!sha256:)/.test(text) ? text : undefined;
}

function isPlain({ shape, schema }: Delta): boolean {
  if (schema?.type === 'string' && schema.enum) return true;
  if (['integer', 'number', 'boolean', 'quantity', 'int-or-string'].includes(schema?.type ?? '')) return true;
  if (PLAIN_SETTINGS.test(shape)) return true;
  // In a free map, such as annotations, a key can be named like any field.
  const isFree =
    /nnotations|rayStartParams|\.(?:options|volumeAttributes|parameters)\b|^spec\.(?:jobTemplate\.)?metadata/.test(
      shape,
    );
  return !isFree && (PLAIN_PARTS.test(shape) || PLAIN_FIELDS.test(shape));
}
