import { App } from 'cdk8s';
import { configureApp } from '../constructs/synth/hook';
import { renderObjects } from '../constructs/synth/render-app';
import type { SourceFile } from '../manifests/source-file';
import type { KubernetesObject } from '../scheduling/model/manifest';
import { isMapping } from '../scheduling/model/mapping';
import { originOf, withOrigin } from '../scheduling/model/origin';
import type { CheckOptions } from '../scheduling/options';
import { RULES } from '../scheduling/rules';
import { OptionsError, validOptions } from '../scheduling/valid-options';
import { buildApp, explainMisplaced } from './build';
import { Entries } from './entries';
import { ConfigError, type Fault } from './faults';
import { DEFAULTS, FILE_SHAPE, FORMAT_VERSION, type Mapping } from './format';
import { propBehind } from './locate';
import type { Override } from './overrides';
import { ConfigSource } from './source';

/** What comes from outside the file. */
export interface ConfigContext {
  readonly overrides?: readonly Override[];
  /** Options that the file's own are laid over. */
  readonly settings?: CheckOptions;
  /** Options that are laid over the file's own. */
  readonly flags?: CheckOptions;
}

/** What a file comes to, not yet checked. `originOf` gives the line behind each field. */
export interface RenderedConfig {
  /** What is deployed. */
  readonly objects: readonly KubernetesObject[];
  /** The local `rayfit/v1` documents, such as node pools. */
  readonly documents: readonly KubernetesObject[];
  /** What they were rendered for, and are to be checked with. */
  readonly options: CheckOptions;
}

/** Renders a `rayfit.yaml`. Throws a `ManifestError`, an `OverrideError`, or a `ConfigError` with every fault. */
export function renderConfig(file: SourceFile, context: ConfigContext = {}): RenderedConfig {
  const source = new ConfigSource(file, context.overrides ?? []);
  const foreign = whyNotThisFormat(source.value);
  if (foreign) throw new ConfigError([foreign], source);
  const top = source.value as Mapping;

  const [app, entries] = [new App(), new Entries(source)];
  const options = optionsOf(source, context, entries);
  configureApp(app, options);
  buildApp(app, top, entries);
  entries.checkSuppressions([...RULES, ...(options.customRules ?? [])].map(({ id }) => id));
  const rendered = entries.faults.length === 0 ? entries.attempt(() => renderObjects(app)) : undefined;
  if (!rendered)
    throw new ConfigError(
      entries.faults.map((fault) => explainMisplaced(fault, top)),
      source,
    );

  const inFile = (object: KubernetesObject): KubernetesObject => {
    const inApp = originOf(object);
    return withOrigin(object, (path) => {
      const { construct = '', suppressions } = inApp?.(path) ?? {};
      const prop = propBehind(source.value, entries.authorOf(construct), { object, path });
      return { location: source.locate(prop), suppressions };
    });
  };
  return { objects: rendered.objects.map(inFile), documents: rendered.documents.map(inFile), options };
}

/** Of such a file, every other fault would be noise. */
function whyNotThisFormat(file: unknown): Fault | undefined {
  if (!isMapping(file)) return { path: [], message: 'is not a mapping', help: 'start with `name: demo`' };
  if (Object.hasOwn(file, 'apiVersion')) {
    const help = 'to check a Kubernetes manifest, use `rayfit check`; in a `rayfit.yaml`, leave the key out';
    return { path: ['apiVersion'], message: 'is not a key of `rayfit.yaml`', help };
  }
  const version = file.version ?? FORMAT_VERSION;
  if (version === FORMAT_VERSION) return undefined;
  if (typeof version === 'number' && Number.isInteger(version) && version > FORMAT_VERSION) {
    const message = `is ${version}, but this rayfit reads formats up to ${FORMAT_VERSION}`;
    return { path: ['version'], message, help: 'upgrade rayfit' };
  }
  const help = `give the number ${FORMAT_VERSION}, or leave it out; Ray's release is \`rayVersion\``;
  return { path: ['version'], message: 'is not a version of this format', help };
}

function optionsOf(source: ConfigSource, { settings = {}, flags = {} }: ConfigContext, entries: Entries): CheckOptions {
  // The faults of its shape are told with those of the other keys at the top.
  const own = new Entries(source).parse(FILE_SHAPE.options, ['options']) ?? {};
  const layers: CheckOptions[] = [{ kuberayVersion: DEFAULTS.kuberayVersion }, settings, own, flags];
  const merged = layers.reduce((under, over) => ({
    ...under,
    ...over,
    featureGates: { ...under.featureGates, ...over.featureGates },
    rules: { ...under.rules, ...over.rules },
  }));
  try {
    validOptions({ ...own, customRules: settings.customRules });
    return validOptions(merged);
  } catch (error) {
    if (!(error instanceof OptionsError)) throw error;
    entries.faults.push({ path: ['options', ...error.path], message: `is wrong: ${error.reason}`, help: error.help });
    return settings;
  }
}
