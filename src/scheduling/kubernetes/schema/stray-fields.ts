import { type Field, formatPath, type Path } from '../../model/field';
import { closestSpelling } from '../../model/spelling';
import { listed } from '../../model/wording';
import { quoted, type SchemaFault, subjectOf } from './fault';
import { type ObjectSchema, type Schema, schemaAt } from './schema';

/** What a field is called in another API version or in a sibling kind. */
const OTHER_NAMES = new Map([
  ['admissionChecks', ['admissionChecksStrategy']],
  ['cohort', ['cohortName', 'parentName']],
  ['cohortName', ['cohort', 'parentName']],
  ['name', ['groupName']],
  ['parent', ['parentName']],
  ['port', ['containerPort']],
  ['rayClusterConfig', ['rayClusterSpec']],
  ['rayClusterSpec', ['rayClusterConfig']],
  ['runtimeEnv', ['runtimeEnvYAML']],
  ['serveConfig', ['serveConfigV2']],
]);

/** How many levels up or down a misplaced field is looked for. */
const FARTHEST_MOVE = 3;

/** An object, and the schemas that its fields are judged by. */
export interface Surroundings {
  readonly root: Field;
  readonly schema: ObjectSchema;
  /** The kind's schemas in its other API versions. */
  readonly otherVersions: () => ReadonlyMap<string, ObjectSchema>;
  readonly kuberayVersion: string;
}

interface Advice {
  readonly help: string;
  readonly meant: readonly Path[];
}

/** Reports the unknown fields, and the missing ones that no unknown field accounts for. */
export function strayFieldFaults(
  unknown: readonly Path[],
  missing: readonly Path[],
  surroundings: Surroundings,
): SchemaFault[] {
  const faults = unknown.map((path) => unknownField(path, surroundings));
  const meant = faults.flatMap((fault) => fault.meant ?? []);
  const accountedFor = new Set(meant.flatMap((path) => path.map((_, end) => formatPath(path.slice(0, end + 1)))));
  const absent = missing.filter((path) => !accountedFor.has(formatPath(path)));
  return [...faults, ...absent.map((path) => missingField(surroundings.root.at(...path)))];
}

export function missingField(at: Field, help = `add ${subjectOf(at.path)}`): SchemaFault {
  return { rule: 'missing-field', at, message: `the required field ${subjectOf(at.path)} is missing`, help };
}

function unknownField(path: Path, surroundings: Surroundings): SchemaFault {
  const { root, schema, otherVersions, kuberayVersion } = surroundings;
  const at = root.at(...path);
  const [parent, key] = [path.slice(0, -1), String(path.at(-1))];
  const owner = schemaAt(schema, parent) as ObjectSchema;

  const gap = owner.unreleased?.get(key);
  if (gap) {
    const message = `KubeRay ${kuberayVersion} has no field ${quoted(key)}`;
    // A newer field may stand in for one that this release requires, as `backend` does for `redisAddress`.
    const meant = owner.fields.expected.map(([field]) => [...parent, field]);
    return { rule: 'unreleased-field', at, message, notes: [gap.reason], help: gap.help, meant };
  }

  const versions = [...otherVersions()].filter(([, other]) => schemaAt(other, path)).map(([version]) => version);
  const fallback = versions.length > 0 ? `remove it, or use ${listed(versions, 'or')}` : removalHelp(owner);
  const advice = renaming(key, parent, owner) ?? (versions.length > 0 ? undefined : moving(key, parent, schema));
  return {
    rule: 'unknown-field',
    at,
    message: `${parent.length > 0 ? subjectOf(parent) : `a ${root.manifest.kind}`} has no field ${quoted(key)}`,
    notes: versions.map((version) => `\`${version}\` has this field, and \`${root.manifest.apiVersion}\` does not`),
    ...(advice ?? { help: fallback }),
  };
}

function removalHelp({ fields }: ObjectSchema): string {
  return fields.names.length === 0 ? 'remove it' : `remove it; the fields here are ${listed(fields.names)}`;
}

function renaming(key: string, parent: Path, { fields }: ObjectSchema): Advice | undefined {
  const name = OTHER_NAMES.get(key)?.find((other) => fields.has(other)) ?? closestSpelling(key, fields.names);
  return name === undefined ? undefined : { help: `did you mean \`${name}\`?`, meant: [[...parent, name]] };
}

/** Finds the nearest levels, up or down, that have a field of this name. */
function moving(key: string, parent: Path, root: ObjectSchema): Advice | undefined {
  const ancestors = parent.map((_, end) => parent.slice(0, end)).filter((path) => objectAt(root, path));
  let below = [parent];
  for (let distance = 1; distance <= FARTHEST_MOVE; distance++) {
    below = below.flatMap((path) => childObjects(root, path));
    const above = ancestors.at(-distance);
    const homes = [...below, ...(above ? [above] : [])].filter((path) => objectAt(root, path)?.fields.has(key));
    if (homes.length === 0) continue;
    const places = homes.map((home) => describeMove(home, parent));
    return { help: `move it ${places.slice(0, 2).join(', or ')}`, meant: homes.map((home) => [...home, key]) };
  }
  return undefined;
}

function describeMove(home: Path, parent: Path): string {
  if (home.length > parent.length) return `down into \`${formatPath(home.slice(parent.length))}\``;
  return home.length === 0 ? 'up to the top level' : `up into ${subjectOf(home)}`;
}

function objectAt(root: Schema, path: Path): ObjectSchema | undefined {
  const schema = schemaAt(root, path);
  return schema?.type === 'object' ? schema : undefined;
}

/** The paths of the objects one level down. A list stands for its first item. */
function childObjects(root: Schema, path: Path): Path[] {
  return [...(objectAt(root, path)?.fields ?? [])]
    .map(([name, field]) => (field.type === 'list' ? [...path, name, 0] : [...path, name]))
    .filter((child) => objectAt(root, child));
}
