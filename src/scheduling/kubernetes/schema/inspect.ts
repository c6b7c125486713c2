import type { Field } from '../../model/field';
import { groupOf } from '../../model/kinds';
import { Manifest } from '../../model/manifest';
import { isMapping } from '../../model/mapping';
import { isUnresolved } from '../../model/unresolved';
import type { Target } from '../../options';
import { identityFault, versionsOf } from './api-groups';
import { type SchemaFault, subjectOf } from './fault';
import type { KindSchema } from './kind-schema';
import { ADDED_KINDS } from './kuberay-releases';
import { metadataFaults } from './metadata';
import { describeType } from './scalars';
import { missingField, strayFieldFaults } from './stray-fields';
import { walk, type Walked } from './walk';

/** An input value after the schema walk. */
export interface Inspection {
  readonly manifest: Manifest;
  /** Whether the body has the type that it claims, so that later rules can read it. */
  readonly readable: boolean;
  readonly faults: readonly SchemaFault[];
}

/** Reads any value as the API server would under strict field validation. A kind that no rule reads passes unread. */
export function inspect(source: unknown, target: Target): Inspection {
  const written = new Manifest(source, source);
  const { apiVersion, kind } = written;
  const versions = versionsOf(groupOf(apiVersion), kind);
  const served = versions.find((version) => version.apiVersion === apiVersion);
  if (!served) {
    const fault = headerFault(written) ?? (isUnresolved(apiVersion + kind) ? undefined : identityFault(written));
    return { manifest: written, readable: !fault && versions.length === 0, faults: fault ? [fault] : [] };
  }
  const tooNew = unreleasedKind(written, target);
  return tooNew ? { manifest: written, readable: false, faults: [tooNew] } : read(source, served, versions, target);
}

function read(source: unknown, served: KindSchema, versions: readonly KindSchema[], target: Target): Inspection {
  const schema = served.schema(target);
  const walked = walk(source, schema);
  const manifest = new Manifest(walked.value, source);
  const { root } = manifest;
  const others = versions.filter((version) => version !== served);
  const otherVersions = (): Map<string, typeof schema> =>
    new Map(others.map((version) => [version.apiVersion, version.schema(target)]));

  const missing = isNameless(manifest, walked) ? [['metadata', 'name'], ...walked.missing] : walked.missing;
  const surroundings = { root, schema, otherVersions, kuberayVersion: target.kuberayVersion };
  const faults = [
    ...metadataFaults(manifest, served),
    ...strayFieldFaults(walked.unknown, missing, surroundings),
    ...walked.flaws.map(({ rule, path, predicate, help }) => ({
      ...{ rule, at: root.at(...path), help },
      message: `${subjectOf(path)} ${predicate}`,
    })),
  ];
  return { manifest, readable: walked.typed, faults };
}

/** A name of the wrong type is reported as that. */
function isNameless({ name, root }: Manifest, { flaws }: Walked): boolean {
  if (name !== '' || isUnresolved(root.at('metadata').value)) return false;
  return !flaws.some(
    ({ path: [top, field = 'name'] }) => top === 'metadata' && /^(name|generateName)$/.test(`${field}`),
  );
}

function headerFault({ root, body, apiVersion, kind }: Manifest): SchemaFault | undefined {
  if (!isMapping(body)) {
    const message = `a Kubernetes object is a map, and this document is ${describeType(body)}`;
    return { rule: 'wrong-type', at: root, message, help: 'remove it, or leave its file out of the check' };
  }
  if (apiVersion === '' && kind === '') {
    const message = 'the document has no `apiVersion` and no `kind`, so it is not a Kubernetes object';
    return { rule: 'missing-field', at: root, message, help: 'add both, or leave its file out of the check' };
  }
  if (apiVersion === '') return unusableHeader(root.at('apiVersion'));
  return kind === '' ? unusableHeader(root.at('kind')) : undefined;
}

function unusableHeader(at: Field): SchemaFault {
  if (at.value === undefined || at.value === null || at.value === '') return missingField(at);
  const message = `${subjectOf(at.path)} must be a string, not ${describeType(at.value)}`;
  return { rule: 'wrong-type', at, message, help: 'write it as in `apiVersion: ray.io/v1` and `kind: RayCluster`' };
}

function unreleasedKind({ kind, root }: Manifest, target: Target): SchemaFault | undefined {
  const release = ADDED_KINDS.get(kind);
  if (release === undefined || target.kuberayAtLeast(release)) return undefined;
  return {
    rule: 'unknown-kind',
    at: root.at('kind'),
    message: `KubeRay ${target.kuberayVersion} has no kind \`${kind}\``,
    help: `upgrade to KubeRay ${release}, which added it, and check against that version`,
  };
}
