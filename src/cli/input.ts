import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Option } from 'commander';
import { ManifestError, startOf } from '../manifests/error';
import { objectsOf } from '../manifests/objects';
import { SourceFile } from '../manifests/source-file';
import { STDIN } from '../report/files';
import { countOf } from '../report/summary';
import { formatLocation } from '../report/text';
import { type Analysis, analyze } from '../scheduling/analysis';
import { reportOn } from '../scheduling/check';
import type { KubernetesObject } from '../scheduling/model/manifest';
import type { Diagnostic, Report, SourceLocation } from '../scheduling/model/report';
import type { CheckOptions } from '../scheduling/options';
import { reportOnPartialSet, reportWithDoubt } from '../scheduling/partial-set';
import { EXIT, type ExitCode, type Io, UsageError } from './command';
import { renderFile } from './config';
import { isConfig, NO_OBJECTS, whyNotManifests } from './non-manifests';
import { readStream, readText } from './read';
import type { TargetFlags } from './settings';
import { type Found, walk } from './walk';

/** All that some paths hold. */
export interface Input {
  readonly objects: readonly KubernetesObject[];
  /** One for each file that could not be read. No object of such a file is kept. */
  readonly faults: readonly Diagnostic[];
  /** The files and folders that were not read, each as `name: reason`. */
  readonly passedOver: readonly string[];
  /** Set when a part of a live cluster could not be read. `mayExcuse` says that it could undo an error. */
  readonly unseen?: { readonly reason: string; readonly mayExcuse: boolean };
  /** Set when a `rayfit.yaml` was rendered: its options, between the settings and the flags. */
  readonly options?: CheckOptions;
  readonly sourceLine: (location: SourceLocation) => string | undefined;
}

/**
 * Reads files, folders and `-`. A file that cannot be read becomes a fault, and the others are still read.
 * With `flags`, a `rayfit.yaml` that is named gives what it renders for that target.
 */
export async function loadInput(paths: readonly string[], io: Io, flags?: TargetFlags): Promise<Input> {
  const sources = new Map<string, SourceFile>();
  const files: KubernetesObject[][] = [];
  const faults: Diagnostic[] = [];
  let options: CheckOptions | undefined;
  const passedOver: string[] = [];

  for (const found of walk(paths, io.cwd)) {
    try {
      const source = await open(found, io, flags !== undefined);
      const config =
        flags && source instanceof SourceFile && isConfig(source.name, source.text)
          ? renderFile(source, flags, io)
          : undefined;
      if (config && 'faults' in config) {
        faults.push(...config.faults);
        continue;
      }
      options = jointOptions(options, config?.options);
      const objects = config
        ? [...config.documents, ...config.objects]
        : source instanceof SourceFile
          ? objectsOf(source)
          : [];
      if (source instanceof SourceFile && objects.length > 0) sources.set(source.name, source);
      else passedOver.push(`${source.name}: passed over: ${'reason' in source ? source.reason : NO_OBJECTS}`);
      files.push(objects);
    } catch (error) {
      if (!(error instanceof ManifestError)) throw error;
      faults.push(toDiagnostic(error));
    }
  }

  if (sources.size === 0 && faults.length === 0) {
    const help = 'name YAML or JSON files that hold objects, or folders of them';
    const place = startOf(paths[0] === '-' ? STDIN : (paths[0] ?? '.'));
    faults.push(toDiagnostic(new ManifestError('no-input', 'there is no Kubernetes object to check', help, place)));
  }
  const sourceLine: Input['sourceLine'] = ({ file, line }) => sources.get(file)?.line(line);
  return { objects: files.flat(), faults, passedOver, options, sourceLine };
}

function jointOptions(earlier: CheckOptions | undefined, next: CheckOptions | undefined): CheckOptions | undefined {
  if (!earlier || !next || isDeepStrictEqual(earlier, next)) return earlier ?? next;
  throw new UsageError('two `rayfit.yaml` files have different `options`', 'check each in a run of its own');
}

async function open(
  found: Found,
  io: Io,
  rendersConfig: boolean,
): Promise<SourceFile | { name: string; reason: string }> {
  if (found.kind === 'unreadable') throw found.error;
  if (found.kind === 'passed-over') return found;
  if (found.kind === 'stream') return openStream(found.name, io);
  const text = readText(found.name, io);
  const isWanted = rendersConfig && found.isNamed && isConfig(found.name, text);
  const reason = isWanted ? undefined : whyNotManifests(found.name, text, found.isNamed);
  return reason === undefined ? new SourceFile(found.name, text) : { name: found.name, reason };
}

/** A command that fails before a pipe prints nothing, which must not pass for a clean result. */
export async function openStream(path: string, io: Io): Promise<SourceFile> {
  const name = path === '-' ? STDIN : path;
  const text = await readStream(path === '-' ? io.stdin : () => createReadStream(resolve(io.cwd, path)), name);
  if (text.trim() !== '') return new SourceFile(name, text);
  throw new ManifestError('no-input', 'the input is empty', 'check the command that feeds it', startOf(name));
}

export function toDiagnostic({ rule, reason, help, location }: ManifestError): Diagnostic {
  return {
    rule,
    severity: 'error',
    message: reason,
    object: { kind: '', name: '' },
    path: '',
    notes: [],
    help,
    location,
  };
}

export interface CheckedInput {
  readonly analysis: Analysis;
  /** It includes the input's own faults, and what was passed over. */
  readonly report: Report;
  /** False when some input could not be read, or a part of the check failed. */
  readonly complete: boolean;
}

export function checkInput(input: Input, options: CheckOptions): CheckedInput {
  const { objects, faults, passedOver } = input;
  const analysis = analyze(objects, options);
  const report = reportOnInput(input, analysis, options);
  return {
    analysis,
    report: {
      ...report,
      diagnostics: [...faults, ...report.diagnostics],
      unchecked: [...report.unchecked, ...passedOver],
    },
    complete: faults.length === 0 && analysis.failures.length === 0,
  };
}

export function exitCodeOf({ report, complete }: Omit<CheckedInput, 'analysis'>, isStrict = false): ExitCode {
  if (!complete) return EXIT.trouble;
  return countOf(report, 'error') > 0 || (isStrict && countOf(report, 'warning') > 0) ? EXIT.findings : EXIT.ok;
}

function reportOnInput({ faults, unseen }: Input, analysis: Analysis, options: CheckOptions): Report {
  if (faults.length > 0) return reportOnPartialSet(analysis, options);
  if (unseen?.mayExcuse) return reportOnPartialSet(analysis, options, unseen.reason);
  return unseen ? reportWithDoubt(analysis, unseen.reason) : reportOn(analysis);
}

/** `--with PATH`, for a command whose arguments are not the set to check. */
export function withFlag(description: string): Option {
  const collect = (path: string, earlier: readonly string[] = []): string[] => [...earlier, path];
  return new Option('--with <path>', `${description}; can be repeated`).argParser(collect);
}

/** For a command that can say nothing true of a part of its input. */
export function refuseFaults([fault]: readonly Diagnostic[]): void {
  if (fault)
    throw new UsageError(`${fault.location ? `${formatLocation(fault.location)}: ` : ''}${fault.message}`, fault.help);
}
