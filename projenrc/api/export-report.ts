import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { ROOT } from '../generated-files';
import type { EntryPoint } from './entry-points';

function configFor({ slug, declarations }: EntryPoint, all: readonly EntryPoint[], folder: string): ExtractorConfig {
  const silent = { default: { logLevel: ExtractorLogLevel.None } };
  const compilerOptions = { strict: true, skipLibCheck: true, module: 'node16', target: 'es2022', types: ['node'] };
  return ExtractorConfig.prepare({
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: declarations,
      compiler: { overrideTsconfig: { compilerOptions, files: all.map((entry) => entry.declarations) } },
      // A type that is reachable but not exported can break a program all the same.
      apiReport: {
        enabled: true,
        reportFileName: slug,
        reportFolder: folder,
        reportTempFolder: folder,
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
      newlineKind: 'lf',
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: join(ROOT, 'package.json'),
  });
}

/** The signatures of all that each entry point exports, as API Extractor writes them. */
export function exportReports(entries: readonly EntryPoint[]): Map<EntryPoint, string> {
  const folder = mkdtempSync(join(tmpdir(), 'rayfit-api-'));
  let compilerState: CompilerState | undefined;
  const reportOn = (entry: EntryPoint): string => {
    const config = configFor(entry, entries, folder);
    compilerState ??= CompilerState.create(config);
    const { succeeded } = Extractor.invoke(config, {
      compilerState,
      localBuild: true,
      messageCallback: (message) => {
        message.handled = message.logLevel !== ExtractorLogLevel.Error;
      },
    });
    if (!succeeded) throw new Error(`the declarations of ${entry.specifier} could not be read`);
    const report = readFileSync(join(folder, `${entry.slug}.api.md`), 'utf8');
    const signatures = report.slice(report.indexOf('```ts')).replace(/^ *\/\/.*\n/gm, '');
    return `# ${entry.specifier}\n\n${signatures}`;
  };
  try {
    return new Map(entries.map((entry) => [entry, reportOn(entry)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
