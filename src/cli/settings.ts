import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseDocument } from '../manifests/documents';
import { formatLocation } from '../report/text';
import type { Path } from '../scheduling/model/field';
import { isMapping } from '../scheduling/model/mapping';
import { type CheckOptions, KUBERAY_VERSIONS } from '../scheduling/options';
import { OptionsError, validOptions } from '../scheduling/valid-options';
import { type Io, UsageError } from './command';
import { readText } from './read';

const DEFAULT_FILES = ['.rayfitrc.yaml', '.rayfitrc.yml'] as const;

/** The flags that describe the cluster, which every command that checks has. */
export interface TargetFlags extends Pick<
  CheckOptions,
  'kuberayVersion' | 'featureGates' | 'extendedResourceToleration'
> {
  readonly settings?: string;
}

export function settingsFlag(): Option {
  return new Option('--settings <file>', `the settings file (default: ${DEFAULT_FILES[0]}, if it exists)`);
}

export function addTargetFlags(command: Command): Command {
  return command
    .option('--kuberay-version <version>', `${KUBERAY_VERSIONS.join(', ')} (default: the newest)`)
    .option('--feature-gates <gates>', 'gates of KubeRay, Kueue, JobSet or Kubernetes: A=true,B=false', parseGates)
    .option('--extended-resource-toleration', 'the API server adds tolerations for GPUs, as on GKE, EKS and AKS')
    .addOption(settingsFlag());
}

function parseGates(text: string, earlier: TargetFlags['featureGates']): TargetFlags['featureGates'] {
  const pairs = text.split(',').filter((pair) => pair.trim() !== '');
  const gates = pairs.map((pair): [string, boolean] => {
    const [, gate, setting] = /^\s*(\w+)\s*=\s*(true|false)\s*$/i.exec(pair) ?? [];
    if (!gate || !setting) throw new InvalidArgumentError('Write each gate as Name=true or Name=false.');
    return [gate, setting.toLowerCase() === 'true'];
  });
  return { ...earlier, ...Object.fromEntries(gates) };
}

/** The settings file with the flags laid over it. It holds only what one of them gives. */
export function loadOptions(flags: TargetFlags, io: Io): CheckOptions {
  const settings = loadSettings(flags, io);
  const featureGates = flags.featureGates && { ...settings.featureGates, ...flags.featureGates };
  return { ...settings, ...optionsOfFlags({ ...flags, featureGates }) };
}

export function loadSettings(flags: TargetFlags, io: Io): CheckOptions {
  const file = flags.settings ?? DEFAULT_FILES.find((name) => existsSync(resolve(io.cwd, name)));
  return file === undefined ? {} : readSettings(file, io);
}

export function optionsOfFlags({
  kuberayVersion,
  extendedResourceToleration,
  featureGates,
}: TargetFlags): CheckOptions {
  return asUsage(() => validOptions({ kuberayVersion, extendedResourceToleration, featureGates }));
}

function readSettings(file: string, io: Io): CheckOptions {
  const { value, locate } = parseDocument(readText(file, io), file);
  const placeOf = (path: Path): string => `${formatLocation(locate(path))}: `;
  if (!isMapping(value)) return asUsage(() => validOptions(value ?? {}), placeOf);

  const rules = isMapping(value.rules) ? withOffRestored(value.rules) : value.rules;
  const modules = asUsage(() => loadRules(value.customRules ?? [], resolve(io.cwd, file)), placeOf);
  // A module may export several rules, so a fault in a rule is shown at the entry that loaded it.
  const entryOf = (path: Path): Path =>
    path[0] === 'customRules' ? ['customRules', modules[Number(path[1])]?.entry ?? 0] : path;
  return asUsage(
    () => validOptions({ ...value, rules, customRules: modules.map(({ rule }) => rule) }),
    (path) => placeOf(entryOf(path)),
  );
}

/** Read as kubectl reads YAML, an unquoted `off` is false. */
function withOffRestored(rules: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(rules).map(([id, severity]) => [id, severity === false ? 'off' : severity]));
}

function loadRules(names: unknown, settingsPath: string): { entry: number; rule: unknown }[] {
  if (!Array.isArray(names) || !names.every((name) => typeof name === 'string')) {
    throw new OptionsError(['customRules'], '`customRules` must be a list of modules', 'write it as `[./rules.js]`');
  }
  return names.flatMap((name, entry) => {
    const exported = loadModule(name, settingsPath, ['customRules', entry]);
    const rules: unknown[] = [isMapping(exported) && 'default' in exported ? exported.default : exported].flat();
    if (rules.every((rule) => isMapping(rule) && 'id' in rule)) return rules.map((rule) => ({ entry, rule }));
    const help = 'make its default export, or `module.exports`, a rule or a list of rules';
    throw new OptionsError(['customRules', entry], `\`${name}\` does not export a rule`, help);
  });
}

function loadModule(name: string, settingsPath: string, at: Path): unknown {
  try {
    return createRequire(settingsPath)(name);
  } catch (error) {
    const [cause] = String((error as Partial<Error>).message ?? error).split('\n');
    const help = 'name a JavaScript module that loads, by a path from this file that starts with `./`, or as a package';
    throw new OptionsError(at, `\`${name}\` cannot be loaded: ${cause}`, help);
  }
}

function asUsage<T>(work: () => T, placeOf: (path: Path) => string = () => ''): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof OptionsError ? new UsageError(placeOf(error.path) + error.reason, error.help) : error;
  }
}
