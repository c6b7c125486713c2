import { describeObject } from '../../../scheduling/model/manifest';
import { groupBy } from '../../../scheduling/model/memoize';
import type { Diagnostic, ObjectReference } from '../../../scheduling/model/report';
import { formatLocation } from '../../text';
import { type Content, html, type Markup, prose } from './markup';

/** Hands each finding to the first part of the page that shows its object. */
export class Findings {
  private readonly byObject: Map<string, Diagnostic[]>;

  constructor(diagnostics: readonly Diagnostic[]) {
    this.byObject = groupBy(diagnostics, ({ object }) => describeObject(object));
  }

  take(object: ObjectReference): Diagnostic[] {
    const key = describeObject(object);
    const own = this.byObject.get(key) ?? [];
    this.byObject.delete(key);
    return own;
  }

  /** Those that nothing has taken. */
  rest(): Diagnostic[] {
    return [...this.byObject.values()].flat();
  }
}

export function findingList(diagnostics: readonly Diagnostic[], namesObject = false): Content {
  return diagnostics.map((diagnostic) => finding(diagnostic, namesObject));
}

function finding(diagnostic: Diagnostic, namesObject: boolean): Markup {
  const { severity, rule, message, notes, help, object, path, location, construct } = diagnostic;
  const place = [rule, namesObject && describeObject(object), path, construct, location && formatLocation(location)];
  return html`<div class="finding ${severity}">
    <p><b>${severity}</b> ${prose(message)}</p>
    ${notes.map((note) => html`<p class="soft">${prose(note)}</p>`)} ${help && html`<p>Fix: ${prose(help)}</p>`}
    <p class="place">${place.filter(Boolean).join(' · ')}</p>
  </div>`;
}
