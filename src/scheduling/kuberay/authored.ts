import { Field } from '../model/field';
import { memoize } from '../model/memoize';
import type { Manifest } from '../model/manifest';
import { parseJson } from '../ray/json';
import type { RayWorkerGroup } from './cluster';

const LAST_APPLIED = 'kubectl.kubernetes.io/last-applied-configuration';
const DEFAULTED_FIELDS = ['replicas', 'minReplicas', 'maxReplicas', 'numOfHosts'];

/**
 * A worker group as its author wrote it, before the API server's defaults and the autoscaler's writes.
 * Undefined for an object exported from a cluster that does not record this.
 */
export function authoredGroup({ spec, name }: RayWorkerGroup): Field | undefined {
  const { manifest, path } = spec;
  const applied = lastApplied(manifest);
  const groups = applied?.at(...path.slice(0, -1)).items() ?? [];
  const recorded = groups.find((group: Field) => group.at('groupName').value === name);
  if (recorded && isExported(manifest)) return recorded;

  const given = Field.root(manifest, manifest.source).at(...path);
  const isDefaulted = DEFAULTED_FIELDS.every((key) => given.at(key).present());
  return isDefaulted && isExported(manifest) ? undefined : given;
}

function isExported(manifest: Manifest): boolean {
  const metadata = Field.root(manifest, manifest.source).at('metadata');
  return ['uid', 'resourceVersion', 'managedFields'].some((key) => metadata.at(key).present());
}

const lastApplied = memoize((manifest: Manifest): Field | undefined => {
  const text = manifest.annotation(LAST_APPLIED);
  return text === undefined ? undefined : Field.root(manifest, parseJson(text));
});
