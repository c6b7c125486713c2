import { extended } from '../scheduling/model/extended';
import type { Path } from '../scheduling/model/field';
import type { KubernetesObject } from '../scheduling/model/manifest';
import { isMapping } from '../scheduling/model/mapping';
import { withOrigin } from '../scheduling/model/origin';
import { documentsOf, type YamlDocument } from './documents';
import { ManifestError } from './error';
import { refuseIfTooMany } from './limits';
import { isList } from './lists';
import { SourceFile } from './source-file';

/**
 * Reads YAML or JSON as kubectl does, and unwraps Lists. The objects remember their lines, for `check` to report.
 * @param file The name that locations carry.
 * @throws {@link ManifestError} if the text cannot be read.
 */
export function parseManifests(text: string, file = '<input>'): KubernetesObject[] {
  if (typeof text !== 'string') throw new TypeError('`parseManifests` takes the text of a file, as a string');
  return objectsOf(new SourceFile(file, text));
}

export function objectsOf(source: SourceFile): KubernetesObject[] {
  const objects: KubernetesObject[] = [];
  for (const { value, locate } of documentsOf(source)) {
    for (const object of unwrap(value, [], locate)) refuseIfTooMany(objects.push(object), source.name);
  }
  return objects;
}

function* unwrap(
  value: unknown,
  at: Path,
  locate: YamlDocument['locate'],
  implied?: KubernetesObject,
): Iterable<KubernetesObject> {
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) yield* unwrap(item, [...at, index], locate, implied);
  } else if (isList(value)) {
    // The API server leaves the kind off the items of a typed list, such as a NodeList.
    const kind = value.kind.slice(0, -'List'.length);
    yield* unwrap(value.items, [...at, 'items'], locate, kind ? { apiVersion: value.apiVersion, kind } : undefined);
  } else if (isMapping(value)) {
    yield withOrigin(extended(implied, value), (path) => ({ location: locate([...at, ...path]) }));
  } else if (value !== null) {
    const help = 'give objects that have an `apiVersion` and a `kind`, and remove any other text';
    throw new ManifestError('invalid-yaml', `expected a Kubernetes object, not a ${typeof value}`, help, locate(at));
  }
}
