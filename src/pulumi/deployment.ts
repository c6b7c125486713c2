import type { ApiObject, App } from 'cdk8s';
import type { IConstruct } from 'constructs';
import { validationErrors } from '../constructs/synth/hook';
import { errorsAtStrings, formatPlacedError } from '../constructs/synth/placeholders';
import { renderApp } from '../constructs/synth/render-app';
import { RenderPass } from '../constructs/synth/render-pass';
import type { Path } from '../scheduling/model/field';
import { groupOf } from '../scheduling/model/kinds';
import { type KubernetesObject, Manifest } from '../scheduling/model/manifest';
import { groupBy } from '../scheduling/model/memoize';
import type { Report } from '../scheduling/model/report';
import { isUnresolved, PLACEHOLDER } from '../scheduling/model/unresolved';
import { placeholderFault } from './outputs';

/** One object on its way to becoming a resource. */
export interface Item {
  readonly apiObject: ApiObject;
  readonly manifest: Manifest<KubernetesObject>;
  /** Its resource's name, after the component's. */
  readonly key: string;
}

/** All that is known of an App before a resource is registered. */
export interface Deployment {
  readonly items: readonly Item[];
  readonly report: Report;
  /** What stops the deployment, beside the report's errors. */
  readonly errors: readonly string[];
}

export function deploymentOf(app: App): Deployment {
  return RenderPass.run(app, (pass) => {
    const { objects, report } = renderApp(app);
    const items = pass.apiObjects.map((apiObject) => {
      const object = pass.render(apiObject);
      const manifest = new Manifest(object, object);
      return { apiObject, manifest, key: keyOf(manifest, apiObject) };
    });
    // The checker has its own words for objects that have no name, or the same one.
    const isRefused = report.diagnostics.some(({ severity }) => severity === 'error');
    const errors = [
      ...validationErrors(app),
      ...objects.flatMap(lostOutputs),
      ...(isRefused ? [] : [...items.flatMap(identityErrors), ...keyClashes(items)]),
    ];
    return { items, report, errors };
  });
}

/** The ApiObject that a construct wraps, or the construct itself. */
export function mainObjectOf(construct: IConstruct): IConstruct {
  return (construct as { apiObject?: ApiObject }).apiObject ?? construct.node.defaultChild ?? construct;
}

/** What Kubernetes knows the object by, or its construct's path where that is not known yet. Neither has a counter. */
function keyOf({ kind, name, namespace, hasGeneratedName, reference }: Manifest, { node }: ApiObject): string {
  if (hasGeneratedName || isUnresolved(name + namespace)) {
    return `${kind}@${node.path.replace(/\/Resource$/, '').replace(new RegExp(PLACEHOLDER, 'g'), '*')}`;
  }
  // `default` is left out, so that stating it later keeps the resource.
  return [kind, ...(namespace === 'default' ? [] : [namespace]), reference.name].join('/');
}

function lostOutputs(object: KubernetesObject): string[] {
  return errorsAtStrings(object, (text) => {
    const fault = placeholderFault(text);
    if (fault === undefined) return undefined;
    return [
      `a placeholder from \`fromOutput\` ${fault}`,
      'work on the Output with `apply`, and pass the result as it is',
    ];
  });
}

function identityErrors({ manifest: { body, apiVersion, kind, name } }: Item): string[] {
  const error = (path: Path, message: string, help: string): string[] => [formatPlacedError(body, path, message, help)];
  if (isUnresolved(apiVersion + kind)) {
    const message = "an object's `apiVersion` and `kind` are not known until deployment, but are needed at synth";
    return error([isUnresolved(kind) ? 'kind' : 'apiVersion'], message, 'give plain values');
  }
  return name === '' ? error(['metadata'], 'the object has no name', 'give it `name` or `generateName`') : [];
}

function keyClashes(items: readonly Item[]): string[] {
  const groups = groupBy(items, ({ manifest, key }) => `${groupOf(manifest.apiVersion)} ${key}`);
  return [...groups.values()].flatMap(([first, ...others]) =>
    others.map(({ manifest, key }) =>
      formatPlacedError(
        manifest.body,
        ['metadata', 'name'],
        `this object and that of \`${first.apiObject.node.path}\` would both be the resource \`${key}\``,
        'give them names, or construct ids, that differ in more than an Output',
      ),
    ),
  );
}
