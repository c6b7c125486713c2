import { formatLocation } from '../../report/text';
import { formatPath, type Path } from '../../scheduling/model/field';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import { originOf } from '../../scheduling/model/origin';
import { holdsUnresolved, isUnresolved } from '../../scheduling/model/unresolved';

/** An error for each place where a deploy-time value would reach plain YAML as its placeholder. */
export function placeholderErrors(objects: readonly KubernetesObject[]): string[] {
  return objects.filter(holdsUnresolved).flatMap((object) =>
    unresolvedPaths(object, []).map((path) => {
      const { construct, location } = originOf(object)?.(path) ?? {};
      const place = location ? `${formatLocation(location)}  ` : '';
      return [
        'error: a value that is not known until deployment would reach plain YAML',
        `  --> ${place}${construct}, ${formatPath(path)}`,
        '  help: deploy this App with `Manifests` from `rayfit/pulumi`, or give a plain value',
      ].join('\n');
    }),
  );
}

function unresolvedPaths(value: unknown, path: Path): Path[] {
  if (typeof value !== 'object' || value === null) return isUnresolved(value) ? [path] : [];
  return Object.entries(value).flatMap(([key, child]) => {
    const childPath = [...path, Array.isArray(value) ? Number(key) : key];
    return isUnresolved(key) ? [childPath] : unresolvedPaths(child, childPath);
  });
}
