import { type App, Chart } from 'cdk8s';
import { Construct } from 'constructs';
import { strictProps } from '../constructs/props/schemas';
import type { Path } from '../scheduling/model/field';
import { isMapping } from '../scheduling/model/mapping';
import { memoize } from '../scheduling/model/memoize';
import { listed } from '../scheduling/model/wording';
import { type Entries, idFor } from './entries';
import type { Fault } from './faults';
import {
  COMPUTE_TEMPLATE,
  DEFAULTS,
  type EntryType,
  EXTERNAL_QUEUE,
  FILE_SHAPE,
  kindSchema,
  type Mapping,
  POOL,
  QUEUE,
  shapeOf,
  WORKER_GROUP,
  WORKLOADS,
} from './format';
import { valueAt } from './source';

export const fileSchema = strictProps<Mapping>(FILE_SHAPE);

/** The workload of a file that has only one, whose keys stand beside those of the file. */
export const atTop = memoize((type: EntryType): EntryType => ({
  ...type,
  schema: strictProps<Mapping>({ ...shapeOf(type.schema), ...FILE_SHAPE }),
  ownKeys: [...type.ownKeys, ...Object.keys(FILE_SHAPE)],
}));

/** Adds all that a file describes to the App. Construct paths reach some rendered labels, so they are fixed too. */
export function buildApp(app: App, file: Mapping, entries: Entries): void {
  const textOr = <T>(value: unknown, fallback: T): string | T => (typeof value === 'string' ? value : fallback);
  const fileNamespace = textOr(file.namespace, undefined);
  const chart = (id: string): Construct =>
    app.node.tryFindChild(id) ?? new Chart(app, id, { namespace: fileNamespace });

  const kindOf = (path: Path): string => textOr(valueAt(file, [...path, 'kind']) ?? DEFAULTS.kind, '');

  const addWorkload = (path: Path): void => {
    const namespace = textOr(valueAt(file, [...path, 'namespace']), fileNamespace ?? '');
    const scopeOf = (kind: string): Construct => chart(idFor(`${kind}.${namespace}`));
    const cluster = scopeOf('RayCluster').node.tryFindChild(idFor(textOr(valueAt(file, [...path, 'cluster']), '')));
    const type = WORKLOADS.get(kindOf(path));
    if (!type) entries.parse(kindSchema, path);
    const workload =
      type && entries.add(path.length === 0 ? atTop(type) : onCluster(type, cluster), path, scopeOf(kindOf(path)));
    const groups = workload && new Construct(workload, 'workerGroups');
    for (const group of entries.in(...path, 'workerGroups')) entries.add(WORKER_GROUP, group, groups);
  };

  for (const path of entries.in('pools')) entries.addNamed(POOL, path, chart('pools'));
  for (const path of entries.in('computeTemplates'))
    entries.addNamed(COMPUTE_TEMPLATE, path, chart('computeTemplates'));
  for (const path of entries.in('queues')) {
    entries.addNamed(valueAt(file, [...path, 'external']) === true ? EXTERNAL_QUEUE : QUEUE, path, chart('queues'));
  }
  if (isOneWorkload(file)) addWorkload([]);
  else entries.suppress(app, entries.parse(fileSchema, []) ?? {}, []);
  const rank = (path: Path): number => (kindOf(path) === 'RayCluster' ? 0 : 1);
  for (const path of entries.in('workloads').sort((a, b) => rank(a) - rank(b))) addWorkload(path);
}

/** A job on a cluster of the same file follows that cluster's release and token, and not the format's defaults. */
function onCluster(type: EntryType, cluster: Construct | undefined): EntryType {
  if (!cluster || !('cluster' in shapeOf(type.schema))) return type;
  return { ...type, defaults: {}, create: (scope, id, props) => type.create(scope, id, { ...props, cluster }) };
}

/** A workload's prop is not misspelt but misplaced beside `workloads`, or in a workload of another kind. */
export function explainMisplaced(fault: Fault, file: Mapping): Fault {
  const [entry, key = ''] = [fault.path.slice(0, -1), fault.path.at(-1)];
  const kinds = [...WORKLOADS].flatMap(([kind, { schema }]) =>
    Object.hasOwn(shapeOf(schema), key) ? String(kind) : [],
  );
  if (kinds.length === 0 || Object.hasOwn(FILE_SHAPE, key)) return fault;
  if (entry.length === 0 && !isOneWorkload(file)) {
    return { ...fault, message: 'cannot stand beside `workloads`', help: 'move it into each workload that it is for' };
  }
  const isWorkload = entry.length === 0 || (entry.length === 2 && entry[0] === 'workloads');
  const kind = valueAt(file, [...entry, 'kind']) ?? DEFAULTS.kind;
  if (!isWorkload || typeof kind !== 'string' || !WORKLOADS.has(kind) || kinds.includes(kind)) return fault;
  return {
    ...fault,
    message: `is not a prop of a ${kind}`,
    help: `set \`kind\` to ${listed(kinds, 'or')}, or leave it out`,
  };
}

function isOneWorkload(file: Mapping): boolean {
  if ((file.workloads ?? null) !== null) return false;
  const hasPlatform = [file.pools, file.queues].some((list) => Array.isArray(list) && list.some(isMapping));
  return !hasPlatform || Object.keys(file).some((key) => !Object.hasOwn(FILE_SHAPE, key));
}
