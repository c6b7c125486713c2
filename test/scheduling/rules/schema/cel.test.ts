import { celEnv, celMethod, CelScalar, parse, plan } from '@bufbuild/cel';
import fc from 'fast-check';
import { CRD_DEFINITIONS, CRD_KINDS, type CrdSchema } from '../../../../src/imports/schema';
import { inspect } from '../../../../src/scheduling/kubernetes/schema/inspect';
import { groupBy } from '../../../../src/scheduling/model/memoize';
import { resolveTarget } from '../../../../src/scheduling/options';
import { celRules } from '../../../../src/scheduling/rules/schema';
import { Scope } from '../../../../src/scheduling/scope';
import UPSTREAM_RULES from '../../../imports/cel-rules.json';
import { childSchema, holding, smallest } from '../../../support/crd-samples';

const { STRING } = CelScalar;
// Kubernetes adds `find` to CEL.
const find = celMethod('find', STRING, [STRING], STRING, function (pattern) {
  return new RegExp(pattern).exec(this)?.[0] ?? '';
});
const env = celEnv({ funcs: [find] });
const target = resolveTarget({});
const SAMPLES_PER_RULE = 120;

/** Random values of a schema, made of the fields and strings that an expression mentions. */
function valuesOf(schema: CrdSchema, expression: string): fc.Arbitrary<unknown> {
  const literals = [...expression.matchAll(/['"]([^'"]*)['"]/g)].map((match) => match[1]!);
  const pattern = new RegExp(schema.pattern ?? '');
  const texts = [...literals, '', 'a', '3', '-1', '1m', '@daily', 'x.karpenter.sh/y'];
  const below = (key: string) => valuesOf(childSchema(schema, key), expression);

  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (schema.type === 'string') return fc.constantFrom(smallest(schema), ...texts.filter((text) => pattern.test(text)));
  if (schema.items) {
    // This library reads `int('')` as 0, where Go's CEL fails.
    const item = below('*').filter((value) => value !== '');
    return fc.array(item, { minLength: schema.minItems, maxLength: 2 });
  }
  if (schema.additionalProperties) {
    return fc.dictionary(fc.constantFrom(...texts), below('*'), { maxKeys: 2, noNullPrototype: true });
  }
  if (!schema.properties) return fc.constantFrom(1, 2);
  const requiredKeys = schema.required ?? [];
  const keys = Object.keys(schema.properties).filter(
    (key) => requiredKeys.includes(key) || expression.includes(`.${key}`),
  );
  const fields = keys.map((key) => [
    key,
    key === 'template' ? fc.constant(smallest(childSchema(schema, key))) : below(key),
  ]);
  return fc.record(Object.fromEntries(fields), { requiredKeys: [...requiredKeys], noNullPrototype: true });
}

function valuesAt(value: any, [key, ...rest]: readonly string[]): unknown[] {
  if (value === undefined) return [];
  if (key === undefined) return [value];
  return (key === '*' ? Object.values(value) : [value[key]]).flatMap((child) => valuesAt(child, rest));
}

function asCel(value: any): any {
  if (typeof value === 'number') return BigInt(value);
  if (Array.isArray(value)) return value.map(asCel);
  if (typeof value !== 'object') return value;
  return new Map(Object.entries(value).map(([key, child]) => [key, asCel(child)]));
}

for (const [title, rules] of groupBy(UPSTREAM_RULES, ({ apiVersion, kind }) => `${apiVersion} ${kind}`)) {
  const { apiVersion, kind, definition } = CRD_KINDS.find((crd) => `${crd.apiVersion} ${crd.kind}` === title)!;
  const root = CRD_DEFINITIONS[definition]!;
  const compiled = rules.map(({ path, rule }) => {
    const run = plan(env, parse(rule));
    // An expression that fails to evaluate refuses the object too.
    const refuses = (body: unknown) => valuesAt(body, path).some((self) => run({ self: asCel(self) }) !== true);
    return { path, rule, refuses };
  });

  test.each(compiled)(`${title}: $rule`, (upstream) => {
    const neighbours = rules.filter(({ path }) => path.join().startsWith(upstream.path.join()));
    const rivals = rules.filter(({ path }) => path.join() === upstream.path.join());
    const values = [upstream.rule, neighbours.map(({ rule }) => rule).join(' ')].map((expression) =>
      valuesOf(upstream.path.reduce(childSchema, root), expression),
    );
    const verdicts = fc
      .sample(fc.oneof(...values), { numRuns: SAMPLES_PER_RULE * rivals.length, seed: 1 })
      .map((value) =>
        inspect({ ...holding(root, upstream.path, value), apiVersion, kind, metadata: { name: 'a' } }, target),
      )
      .filter(({ faults }) => faults.length === 0)
      .map((inspection) => {
        const { body } = inspection.manifest;
        const scope = new Scope(target, [inspection], new Set());
        const ours = celRules.some((rule) => [...rule.check(scope)].length > 0);
        return { body, ours, refusals: compiled.filter(({ refuses }) => refuses(body)) };
      });

    expect(verdicts.filter(({ ours, refusals }) => ours !== refusals.length > 0).slice(0, 1)).toEqual([]);
    // The samples must be able to tell that this very rule is lacking, or too strict.
    expect(verdicts.some(({ refusals }) => refusals.length === 1 && refusals[0] === upstream)).toBe(true);
    expect(verdicts.some(({ refusals }) => refusals.length === 0)).toBe(true);
  });
}
