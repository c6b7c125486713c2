// The one judge of options, for the library, an App and the command line alike.
import { FEATURE_GATES } from './feature-gates';
import { formatPath, type Path } from './model/field';
import { isMapping } from './model/mapping';
import { didYouMean } from './model/spelling';
import { listed } from './model/wording';
import { type CheckOptions, KUBERAY_VERSIONS, parseKuberayVersion } from './options';
import { RULES } from './rules';
import { isReason } from './suppressions';

/** Options that cannot be followed. */
export class OptionsError extends Error {
  override readonly name = 'OptionsError';

  constructor(
    /** Where the fault is, within the options. */
    readonly path: Path,
    readonly reason: string,
    readonly help: string,
  ) {
    super(`${reason}; ${help}`);
  }
}

const OPTIONS = Object.keys({
  kuberayVersion: true,
  featureGates: true,
  extendedResourceToleration: true,
  partialInventory: true,
  rules: true,
  suppressions: true,
  customRules: true,
} satisfies Record<keyof CheckOptions, true>);

/** A name that also fits in a `suppress.rayfit/` annotation. */
const CUSTOM_ID = /^(?=.{3,63}$)[a-z][a-z\d-]*\.[a-z\d-]*[a-z\d]$/;

/** Throws an `OptionsError` for the first fault. An option that is null counts as absent, as an empty YAML key is. */
export function validOptions(given: unknown): CheckOptions {
  const options = fieldsOf(given, [], OPTIONS);
  const { kuberayVersion, featureGates = {}, extendedResourceToleration = false } = options;
  const { rules = {}, suppressions = [], customRules = [] } = options;

  // YAML reads an unquoted `1.5` as a number.
  if (typeof kuberayVersion === 'number') options.kuberayVersion = String(kuberayVersion);
  if (kuberayVersion !== undefined) checkVersion(options.kuberayVersion);
  checkGates(featureGates);
  checkChoice(extendedResourceToleration, ['extendedResourceToleration'], [true, false]);
  checkChoice(options.partialInventory ?? false, ['partialInventory'], [true, false]);

  const ids = new Set(RULES.map(({ id }) => id));
  for (const [rule, path] of itemsOf(customRules, ['customRules'])) ids.add(customRuleId(rule, path, ids));
  for (const [id, severity] of Object.entries(mappingOf(rules, ['rules']))) {
    checkRuleId(id, ['rules', id], ids);
    checkChoice(severity, ['rules', id], ['error', 'warning', 'off']);
  }
  for (const [suppression, path] of itemsOf(suppressions, ['suppressions'])) checkSuppression(suppression, path, ids);
  return options;
}

/** What to tell someone who named a rule that does not exist. */
export function unknownRuleHelp(id: string, ids: Iterable<string>): string {
  const known = [...ids];
  const related = known.filter((each) => each.includes(id));
  if (related.length > 0) return `did you mean ${listed(related, 'or')}?`;
  return didYouMean(id, known) ?? '`rayfit explain` lists the rules';
}

function checkVersion(value: unknown): void {
  const version = textOf(value, ['kuberayVersion']);
  if (parseKuberayVersion(version)) return;
  const help = `use ${listed(KUBERAY_VERSIONS, 'or')}`;
  throw new OptionsError(['kuberayVersion'], `KubeRay \`${version}\` is not a supported target`, help);
}

function checkGates(gates: unknown): void {
  const known = Object.keys(FEATURE_GATES);
  for (const [gate, setting] of Object.entries(mappingOf(gates, ['featureGates']))) {
    const path = ['featureGates', gate];
    if (!known.includes(gate)) {
      const help = didYouMean(gate, known) ?? `the gates that change a verdict are ${known.join(', ')}`;
      throw new OptionsError(path, `the feature gate \`${gate}\` is not known`, help);
    }
    checkChoice(setting, path, [true, false]);
  }
}

function customRuleId(rule: unknown, path: Path, taken: ReadonlySet<string>): string {
  const fields = fieldsOf(rule, path, ['id', 'severity', 'summary', 'explanation', 'check']);
  const id = textOf(fields.id, [...path, 'id']);
  if (!CUSTOM_ID.test(id)) {
    const help = 'give it a prefix, a dot and a name, in lower case and within 63 characters: `acme.missing-owner`';
    throw new OptionsError([...path, 'id'], `\`${id}\` cannot be the id of a rule of your own`, help);
  }
  if (taken.has(id)) throw new OptionsError([...path, 'id'], `two rules have the id \`${id}\``, 'rename or remove one');
  checkChoice(fields.severity, [...path, 'severity'], ['error', 'warning']);
  textOf(fields.summary, [...path, 'summary']);
  if (fields.explanation !== undefined) textOf(fields.explanation, [...path, 'explanation']);
  if (typeof fields.check !== 'function') throw wrongType(fields.check, [...path, 'check'], 'a function');
  return id;
}

function checkSuppression(suppression: unknown, path: Path, ids: ReadonlySet<string>): void {
  const { rule, reason } = fieldsOf(suppression, path, ['rule', 'reason', 'kind', 'name', 'namespace']);
  const id = textOf(rule, [...path, 'rule']);
  checkRuleId(id, [...path, 'rule'], ids);
  if (!isReason(reason)) {
    const help = 'say in `reason` why the finding is acceptable';
    throw new OptionsError([...path, 'reason'], `the suppression of \`${id}\` gives no reason`, help);
  }
  // An empty filter must not pass for no filter, which would suppress the rule everywhere.
  for (const [key, value] of Object.entries(mappingOf(suppression, path))) {
    if (value !== undefined) textOf(value, [...path, key]);
  }
}

function checkRuleId(id: string, path: Path, ids: ReadonlySet<string>): void {
  if (!ids.has(id)) throw new OptionsError(path, `there is no rule \`${id}\``, unknownRuleHelp(id, ids));
}

function checkChoice(value: unknown, path: Path, choices: readonly (string | boolean)[]): void {
  if (choices.some((choice) => choice === value)) return;
  const help = `use ${listed(choices.map(String), 'or')}${choices.includes(true) ? ', without quotes' : ''}`;
  throw new OptionsError(path, `${nameOf(path)} cannot be ${describe(value)}`, help);
}

function fieldsOf(value: unknown, path: Path, known: readonly string[]): Record<string, unknown> {
  const entries = Object.entries(mappingOf(value, path));
  for (const [key] of entries.filter(([each]) => !known.includes(each))) {
    const help = didYouMean(key, known) ?? `use ${listed(known, 'or')}`;
    throw new OptionsError([...path, key], `${nameOf([...path, key])} is not an option`, help);
  }
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined && entry !== null));
}

function mappingOf(value: unknown, path: Path): Record<string, unknown> {
  if (!isMapping(value) || value instanceof Map) throw wrongType(value, path, 'a mapping of names to values');
  return value;
}

function itemsOf(value: unknown, path: Path): [unknown, Path][] {
  if (!Array.isArray(value)) throw wrongType(value, path, 'a list');
  return value.map((item, index) => [item, [...path, index]]);
}

function textOf(value: unknown, path: Path): string {
  if (typeof value !== 'string' || value === '') throw wrongType(value, path, 'a string');
  return value;
}

function wrongType(value: unknown, path: Path, expected: string): OptionsError {
  return new OptionsError(path, `${nameOf(path)} cannot be ${describe(value)}`, `give ${expected}`);
}

function nameOf(path: Path): string {
  return path.length === 0 ? 'the options' : `\`${formatPath(path)}\``;
}

function describe(value: unknown): string {
  if (value === undefined) return 'left out';
  if (value === null || value === '') return 'empty';
  if (typeof value === 'string') return `the string \`${value}\``;
  if (typeof value === 'number' || typeof value === 'boolean') return `\`${value}\``;
  return Array.isArray(value) ? 'a list' : `${typeof value === 'object' ? 'an' : 'a'} ${typeof value}`;
}
