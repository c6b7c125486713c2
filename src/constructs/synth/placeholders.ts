import { formatLocation } from '../../report/text';
import { formatPath, type Path } from '../../scheduling/model/field';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import { originOf } from '../../scheduling/model/origin';
import { hidesUnresolved } from '../../scheduling/model/unresolved';

type Fault = readonly [message: string, help: string];

const REACHES_YAML: Fault = [
  'a value that is not known until deployment would reach plain YAML',
  'deploy this App with `Manifests` from `rayfit/pulumi`, or give a plain value',
];

/** An error for each place where a deploy-time value would reach plain YAML as its placeholder. */
export function placeholderErrors(objects: readonly KubernetesObject[]): string[] {
  return objects
    .filter((object) => hidesUnresolved(JSON.stringify(object)))
    .flatMap((object) => errorsAtStrings(object, (text) => (hidesUnresolved(text) ? REACHES_YAML : undefined)));
}

/** An error for each key and string of the object in which `faultOf` finds one. */
export function errorsAtStrings(object: KubernetesObject, faultOf: (text: string) => Fault | undefined): string[] {
  const errorsIn = (value: unknown, path: Path): string[] => {
    const fault = [path.at(-1), value]
      .flatMap((text) => (typeof text === 'string' ? [faultOf(text)] : []))
      .find(Boolean);
    if (fault) return [formatPlacedError(object, path, ...fault)];
    if (typeof value !== 'object' || value === null) return [];
    return Object.entries(value).flatMap(([key, child]) =>
      errorsIn(child, [...path, Array.isArray(value) ? Number(key) : key]),
    );
  };
  return errorsIn(object, []);
}

/** An error that no rule makes, in the form of a diagnostic. */
export function formatPlacedError(object: KubernetesObject, path: Path, message: string, help: string): string {
  const { construct, location } = originOf(object)?.(path) ?? {};
  const place = location ? `${formatLocation(location)}  ` : '';
  return `error: ${message}\n  --> ${place}${construct}, ${formatPath(path)}\n  help: ${help}`;
}
