// A value that is known only at deployment may turn out to be the very one that it replaces, so it can be no fault.
import fc from 'fast-check';
import {
  createSourceFile,
  forEachChild,
  isImportDeclaration,
  isStringLiteral,
  type Node,
  ScriptTarget,
} from 'typescript';
import { PropsError } from '../../src';
import { appStateOf } from '../../src/constructs/synth/app-state';
import { renderApp } from '../../src/constructs/synth/render-app';
import { check, type Report } from '../../src/scheduling';
import { placeholder } from '../../src/scheduling/model/unresolved';
import { EXAMPLES, runExample, tryExample } from '../support/examples';

/** Set it high to try every string. */
const SAMPLES = Number(process.env.RAYFIT_SAMPLES ?? 20);
const UNKNOWN = placeholder(7);

function sample<T>(all: T[], size: number): T[] {
  return size >= all.length
    ? all
    : fc.sample(fc.subarray(all, { minLength: size, maxLength: size }), { seed: 1, numRuns: 1 })[0]!;
}

function faultsOf({ diagnostics, unchecked, workloads }: Report): string[] {
  const errors = diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ rule, message }) => `${rule}: ${message}`);
  const never = workloads.filter(({ verdict }) => verdict === 'never').map(({ object }) => `${object.name} never fits`);
  return [...(errors.length > 0 ? errors : never), ...unchecked.filter((text) => text.includes('internal error'))];
}

/** Each string's path. `apiVersion` and `kind` are needed at synth. */
function stringPaths(value: unknown, path: string[] = []): string[][] {
  if (typeof value === 'string') return path.length === 2 ? [] : [path];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) => stringPaths(child, [...path, key]));
}

function replaced(value: any, [key, ...rest]: string[]): any {
  if (key === undefined) return UNKNOWN;
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: replaced(value[key], rest) });
}

/** The span of each string literal that is a prop's value, or an item of one. */
function propLiterals(source: string): [number, number][] {
  const spans: [number, number][] = [];
  const visit = (node: Node): void => {
    const { initializer, elements } = (node.parent ?? {}) as { initializer?: Node; elements?: unknown };
    if (isStringLiteral(node) && (initializer === node || elements)) spans.push([node.getStart(), node.end]);
    if (!isImportDeclaration(node)) forEachChild(node, visit);
  };
  visit(createSourceFile('example.ts', source, ScriptTarget.ES2022, true));
  return spans;
}

describe.each(EXAMPLES)('%s', (name) => {
  test('no string of its objects is a fault when it is unknown', () => {
    const { app, objects, documents } = runExample(name);
    const all: any[] = [...documents, ...objects];
    const faults = sample(stringPaths(all), SAMPLES).flatMap((path) =>
      faultsOf(check(replaced(all, path), appStateOf(app).configured?.options)).map(
        (fault) => `${all[Number(path[0])].kind} ${path.join('.')}: ${fault}`,
      ),
    );
    expect(faults).toEqual([]);
  });

  test('each string of its props can be unknown, or says that it is needed at synth', () => {
    let source = '';
    tryExample(name, (text) => (source = text));
    const faults = sample(propLiterals(source), Math.ceil(SAMPLES / 5)).flatMap(([start, end]) => {
      const edited = `${source.slice(0, start)}'${UNKNOWN}'${source.slice(end)}`.replace('app.synth()', '');
      const { app, error } = tryExample(name, () => edited);
      return outcomeOf(app, error).map((fault) => `${source.slice(Math.max(0, start - 20), end)}: ${fault}`);
    });
    expect(faults).toEqual([]);
  });
});

function outcomeOf(app: Parameters<typeof renderApp>[0], thrown: unknown): string[] {
  try {
    if (thrown) throw thrown;
    return faultsOf(renderApp(app).report);
  } catch (error) {
    if (!(error instanceof PropsError)) return [String(error)];
    return error.message.includes('is needed at synth') ? [] : [error.message];
  }
}
