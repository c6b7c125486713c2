import * as pulumi from '@pulumi/pulumi';
import { formatPath, type Path } from '../scheduling/model/field';
import { describeObject, type KubernetesObject, Manifest } from '../scheduling/model/manifest';
import { cached } from '../scheduling/model/memoize';
import {
  decodedUnresolved,
  hidesUnresolved,
  isUnresolved,
  placeholder,
  placeholdersIn,
} from '../scheduling/model/unresolved';
import { fill, type Syntax, syntaxAt, UnsafeValue } from './embedding';

const outputs = new Map<string, pulumi.Output<unknown>>();
const placeholders = new Map<unknown, string>();

/**
 * Carries a Pulumi Output into a string prop, alone or inside a longer string. It returns a placeholder, which
 * `Manifests` replaces with the value. Pass it on as it is: a cut or upper-cased placeholder is lost.
 */
export function fromOutput(value: pulumi.Input<string>): string {
  if (typeof value === 'string') return value;
  if (!pulumi.Output.isInstance(value) && !((value as unknown) instanceof Object && 'then' in value)) {
    throw new TypeError('`fromOutput` takes an Output or a promise of a string');
  }
  return cached(placeholders, value, () => {
    const text = placeholder(outputs.size);
    outputs.set(text, pulumi.output(value));
    return text;
  });
}

/** Why a string's placeholders cannot be replaced, if they cannot. */
export function placeholderFault(text: string): string | undefined {
  const plain = decodedUnresolved(text) ?? text;
  if (placeholdersIn(plain).some((each) => !outputs.has(each))) return 'was made by another copy of rayfit';
  const rest = fill(plain, 'text', () => '');
  return /rayfit.unresolved/i.test(rest) || hidesUnresolved(rest) ? 'was cut, altered or encoded' : undefined;
}

/** The text, with the value of each Output in it. `subject` names its place, for errors, which never show a value. */
export function resolveText(text: string, subject: string, syntax: Syntax = 'text'): pulumi.Output<string> {
  const names = placeholdersIn(text);
  return pulumi.all(names.map((name) => outputs.get(name))).apply((values) => {
    const valueOf = (name: string): string => {
      const value: unknown = values[names.indexOf(name)];
      if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return String(value);
      throw new UnsafeValue(`is ${value === null ? 'null' : typeof value}, not a string`, 'make it one with `apply`');
    };
    try {
      return fill(text, syntax, valueOf);
    } catch (error) {
      if (!(error instanceof UnsafeValue)) throw error;
      throw new pulumi.RunError(`${subject}: an Output ${error.message}\n  help: ${error.help}`);
    }
  });
}

/** The object with an Output for each string that has a placeholder, so that a preview shows all the rest. */
export function withOutputs(object: KubernetesObject): pulumi.Inputs {
  const manifest = new Manifest(object, object);
  const subjectAt = (path: Path): string => `${describeObject(manifest.reference)}, ${formatPath(path)}`;

  const resolve = (value: unknown, path: Path): unknown => {
    if (Array.isArray(value)) return value.map((item, index) => resolve(item, [...path, index]));
    if (typeof value === 'object' && value !== null) return resolveMap(value, path);
    if (typeof value !== 'string') return value;
    if (isUnresolved(value)) return resolveText(value, subjectAt(path), syntaxAt(manifest, path));
    const decoded = decodedUnresolved(value);
    if (decoded === undefined) return value;
    return resolveText(decoded, subjectAt(path), syntaxAt(manifest, path)).apply((text) =>
      Buffer.from(text).toString('base64'),
    );
  };

  const resolveMap = (map: object, path: Path): pulumi.Inputs => {
    const entries = Object.entries(map).map(([key, value]) => [key, resolve(value, [...path, key])] as const);
    if (!entries.some(([key]) => isUnresolved(key))) return Object.fromEntries(entries);
    const keys = pulumi.all(entries.map(([key]) => resolveText(key, subjectAt(path))));
    return pulumi.all([keys, entries.map(([, value]) => value)]).apply(([names, values]) => {
      if (new Set(names).size === names.length) return Object.fromEntries(names.map((key, at) => [key, values[at]]));
      throw new pulumi.RunError(`${subjectAt(path)}: an Output repeats another key\n  help: remove one of the two`);
    });
  };

  return resolveMap(object, []);
}
