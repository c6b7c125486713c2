// What the bundle of `rayfit check` leaves out or puts off, so that it starts sooner.
import { readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import ts from 'typescript';

/** What stays in `lib`, by its path in `src`. */
const LEFT_OUT = /^(?:config|cli\/reference\/catalogue|cli\/commands\/(?!check$).*)$/;

const leaveOut = {
  name: 'leave-out',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const target = relative('src', join(resolveDir, path)).replaceAll(sep, '/');
      return LEFT_OUT.test(target) ? { path: `../${target}`, external: true } : null;
    }),
};

/** V8 reads JSON several times quicker than the same data as code, and a check asks for few definitions, by name. */
const deferDefinitions = {
  name: 'defer-definitions',
  setup: ({ onLoad }) =>
    onLoad({ filter: /schema-data\.json$/ }, ({ path }) => {
      const { kinds, definitions } = JSON.parse(readFileSync(path, 'utf8'));
      const texts = Object.entries(definitions).map(([name, definition]) => [name, JSON.stringify(definition)]);
      const asCode = (value) => `JSON.parse(${JSON.stringify(JSON.stringify(value))})`;
      return {
        contents: `const texts = new Map(${JSON.stringify(texts)});
          const definitions = new Proxy({}, { get: (_, name) => texts.has(name) ? JSON.parse(texts.get(name)) : undefined });
          export default { kinds: ${asCode(kinds)}, definitions };`,
      };
    }),
};

/** Only `--cluster` and custom rules need these, which load much of Node. */
const DEFERRED = { 'node:child_process': ['execFile', 'spawn'], 'node:module': ['createRequire'] };

const deferBuiltins = {
  name: 'defer-builtins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path, namespace }) =>
      path in DEFERRED && namespace !== 'deferred' ? { path, namespace: 'deferred' } : null,
    );
    onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => {
      const forward = (name) => `export const ${name} = (...args) => require('${path}').${name}(...args);`;
      return { contents: DEFERRED[path].map(forward).join('') };
    });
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

/** js-yaml builds its schemas and its writer's patterns on loading. Marked as pure, those that are not used go. */
const shakeJsYaml = {
  name: 'shake-js-yaml',
  setup: ({ onLoad }) =>
    onLoad({ filter: /js-yaml\.mjs$/ }, ({ path }) => {
      const source = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest);
      const pure = ({ name, initializer }) =>
        `var ${name.getText(source)} = /* @__PURE__ */ (() => (${initializer?.getText(source)}))();`;
      const statements = source.statements.flatMap((statement) =>
        ts.isVariableStatement(statement)
          ? statement.declarationList.declarations.map(pure)
          : statement.getText(source),
      );
      return { contents: statements.join('\n') };
    }),
};

export const PLUGINS = [shakeJsYaml, leaveOut, deferDefinitions, deferBuiltins, dropRuleDocs];
