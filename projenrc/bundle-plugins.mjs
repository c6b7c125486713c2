// What the bundle of `rayfit check` leaves out or puts off, so that it starts sooner.
import { readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import ts from 'typescript';

/** What stays in `lib`, by its path in `src`. `config` throws the class in `manifests/error`, so that has one copy. */
const LEFT_OUT = /^(?:config|manifests\/error|cli\/reference\/catalogue|cli\/commands\/(?!check$).*)$/;

const leaveOut = {
  name: 'leave-out',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const target = relative('src', join(resolveDir, path)).replaceAll(sep, '/');
      return LEFT_OUT.test(target) ? { path: `../${target}`, external: true } : null;
    }),
};

/** V8 reads JSON several times quicker than the same data as code. */
const parseJson = {
  name: 'parse-json',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.json$/ }, ({ path }) => ({
      contents: `export default JSON.parse(${JSON.stringify(readFileSync(path, 'utf8'))})`,
    })),
};

/** It loads Node's streams and sockets, which only `--cluster` needs. */
const deferChildProcess = {
  name: 'defer-child-process',
  setup({ onResolve, onLoad }) {
    const forward = (name) => `export const ${name} = (...args) => require('child_process').${name}(...args);`;
    onResolve({ filter: /^node:child_process$/ }, ({ path }) => ({ path, namespace: 'deferred' }));
    onLoad({ filter: /./, namespace: 'deferred' }, () => ({ contents: ['execFile', 'spawn'].map(forward).join('') }));
  },
};

const RULE_DOCS = ['summary', 'explanation', 'example'];

/** A rule's page is a third of its code. Only the catalogue reads it, and that loads the rules from `lib`. */
const dropRuleDocs = {
  name: 'drop-rule-docs',
  setup: ({ onLoad }) =>
    onLoad({ filter: /scheduling[\\/]rules[\\/].*\.ts$/ }, ({ path }) => {
      const source = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest);
      const [transformed] = ts.transform(source, [withoutDocs]).transformed;
      return { contents: ts.createPrinter().printFile(transformed), loader: 'ts' };
    }),
};

function withoutDocs(context) {
  const isDoc = ({ name }) => RULE_DOCS.includes(name?.text);
  const isRule = (node) =>
    ts.isObjectLiteralExpression(node) && node.properties.filter(isDoc).length === RULE_DOCS.length;
  const visit = (node) =>
    isRule(node)
      ? ts.factory.updateObjectLiteralExpression(
          node,
          node.properties.filter((property) => !isDoc(property)),
        )
      : ts.visitEachChild(node, visit, context);
  return visit;
}

export const PLUGINS = [leaveOut, parseJson, deferChildProcess, dropRuleDocs];
