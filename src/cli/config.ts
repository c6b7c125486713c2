// The way from the command line to `rayfit.yaml`. It loads cdk8s and zod, so only once such a file is met.
import type * as Config from '../config';
import { ManifestError } from '../manifests/error';
import type { SourceFile } from '../manifests/source-file';
import type { Diagnostic } from '../scheduling/model/report';
import { type Io, UsageError } from './command';
import { loadSettings, optionsOfFlags, type TargetFlags } from './settings';

const PEERS = ['cdk8s', 'cdk8s-plus-28', 'constructs'];

export interface ConfigFlags extends TargetFlags {
  readonly set?: readonly string[];
}

export function loadConfigModule(): typeof Config {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    return require('../config') as typeof Config;
  } catch (error) {
    const [, missing = ''] = /^Cannot find module '([^']+)'/.exec((error as Error).message) ?? [];
    if (!PEERS.includes(missing)) throw error;
    const message = `\`${missing}\` is not installed, and rayfit needs it to render a \`rayfit.yaml\``;
    throw new UsageError(message, `run \`npm install ${PEERS.join(' ')}\` where rayfit is installed`);
  }
}

/** What a `rayfit.yaml` renders, or the faults in its keys and values. Throws a `ManifestError` if it does not parse. */
export function renderFile(
  file: SourceFile,
  flags: ConfigFlags,
  io: Io,
): Config.RenderedConfig | { readonly faults: readonly Diagnostic[] } {
  const { ConfigError, OverrideError, parseOverride, renderConfig, ManifestError: Unreadable } = loadConfigModule();
  try {
    const overrides = flags.set?.map(parseOverride);
    return renderConfig(file, { overrides, settings: loadSettings(flags, io), flags: optionsOfFlags(flags) });
  } catch (error) {
    if (error instanceof ConfigError) return { faults: error.diagnostics };
    // The bundle of `check` has a copy of the class, and catches only that.
    if (error instanceof Unreadable) throw new ManifestError(error.rule, error.reason, error.help, error.location);
    throw error instanceof OverrideError ? new UsageError(error.message, error.help) : error;
  }
}
