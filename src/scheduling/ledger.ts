import { type Field, formatPath } from './model/field';
import type { Finding, Note, Outcome } from './model/finding';
import type { Manifest } from './model/manifest';
import { cached } from './model/memoize';
import { isBackdrop, originOf, type Provenance } from './model/origin';
import type { Diagnostic, Severity, SuppressedDiagnostic } from './model/report';
import { isUnresolved } from './model/unresolved';
import type { Suppression } from './options';
import { suppressionReason } from './suppressions';

const IN_CLUSTER = 'this object is in the cluster, not in your files';

/** All that the rules have said of one object. */
export interface Entry {
  readonly diagnostics: Diagnostic[];
  readonly suppressed: SuppressedDiagnostic[];
  readonly unchecked: Set<string>;
}

/** Collects what rules say, object by object, and decides what each finding counts as. */
export class Ledger {
  private readonly entries = new Map<Manifest, Entry>();

  constructor(private readonly suppressions: readonly Suppression[]) {}

  entryFor(manifest: Manifest): Entry {
    return cached(this.entries, manifest, () => ({ diagnostics: [], suppressed: [], unchecked: new Set<string>() }));
  }

  hasError(manifest: Manifest): boolean {
    return this.entries.get(manifest)?.diagnostics.some(({ severity }) => severity === 'error') ?? false;
  }

  record(rule: string, severity: Severity, outcome: Outcome): void {
    if ('reason' in outcome) this.entryFor(outcome.manifest).unchecked.add(outcome.reason);
    else this.recordFinding(rule, outcome.unproven ? 'warning' : severity, outcome);
  }

  private recordFinding(rule: string, severity: Severity, { at, message, notes = [], help }: Finding): void {
    const { manifest } = at;
    const entry = this.entryFor(manifest);
    const path = formatPath(at.path);
    const evidence = [...notes.map(formatNote), ...(isBackdrop(manifest.source) ? [IN_CLUSTER] : [])];
    if ([at.value, message, ...evidence].some(isUnresolved)) {
      entry.unchecked.add(`\`${rule}\` depends on a value that is not known until deployment`);
      return;
    }

    const provenance = provenanceOf(at);
    const { location, construct } = provenance;
    const diagnostic: Diagnostic = {
      ...{ rule, severity, message, object: manifest.reference, path, notes: evidence, help },
      ...(location && { location }),
      ...(construct !== undefined && { construct }),
    };
    const reason = suppressionReason(rule, manifest, provenance, this.suppressions);
    if (reason === undefined) entry.diagnostics.push(diagnostic);
    else entry.suppressed.push({ ...diagnostic, reason });
  }
}

function provenanceOf(field: Field): Provenance {
  return originOf(field.manifest.source)?.(field.path) ?? {};
}

function formatNote(note: Note): string {
  if (typeof note === 'string') return note;
  const { location } = provenanceOf(note.at);
  return location ? `${note.text} (${location.file}:${location.line}:${location.column})` : note.text;
}
