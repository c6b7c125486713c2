import { formatDiagnostic } from '../../report/text';
import { check } from '../../scheduling/check';
import type { RuleExample } from '../../scheduling/rules/rule';
import type { Catalogue, CatalogueEntry } from './catalogue';
import { exampleDiff } from './example-diff';

const GENERATED = '<!-- Generated from the rule files by `npm run docs:rules`. -->';

const INTRODUCTION = `An **error** is proven: a cluster refuses the object, or its pods can never run. A **warning** is likely, or is
accepted but does not do what it says. A rule that is off runs once the [settings](checker.md#options) give it a
severity. \`rayfit explain RULE\` prints a rule's page. Each example shows the finding, then the lines that mend it.`;

/** A rule's page, in Markdown that also reads well in a terminal. */
export function rulePage(rule: CatalogueEntry): string {
  const { id, summary, explanation, example } = rule;
  const parts = [`## ${id}`, `${summary} (${severityOf(rule)})`, explanation?.trim()];
  return paragraphs([...parts, ...(example ? exampleParts(rule, example()) : [])]);
}

function exampleParts({ id, severity }: CatalogueEntry, { bad, good, options }: RuleExample): (string | undefined)[] {
  const { diagnostics } = check(bad, { ...options, rules: { [id]: severity, ...options?.rules } });
  const finding = diagnostics.find(({ rule }) => rule === id);
  return [
    options && `With the settings \`${JSON.stringify(options)}\`:`,
    finding && fenced('text', formatDiagnostic(finding)),
    fenced('diff', exampleDiff(bad, good)),
  ];
}

/** Every rule on one line, for a terminal. */
export function ruleList(areas: Catalogue): string {
  const width = Math.max(...[...areas.values()].flat().map(({ id }) => id.length));
  const row = ({ id, severity, optIn, summary }: CatalogueEntry): string =>
    `  ${id.padEnd(width)}  ${(optIn ? 'off' : severity).padEnd('warning'.length)}  ${summary}`;
  return paragraphs([...areas].map(([area, rules]) => [area, ...rules.map(row)].join('\n')));
}

/** The rule reference, by path within `docs`: an index, and a page for each area. */
export function referencePages(areas: Catalogue): Map<string, string> {
  const pathOf = (area: string): string => `rules/${area.toLowerCase().replaceAll(' ', '-')}.md`;
  const index = [...areas].flatMap(([area, rules]) => [`## ${area}`, indexTable(rules, pathOf(area))]);
  return new Map([
    ['rules.md', paragraphs([GENERATED, '# Rules', INTRODUCTION, ...index])],
    ...[...areas].map(([area, rules]): [string, string] => [
      pathOf(area),
      paragraphs([GENERATED, `# Rules: ${area}`, '[All rules](../rules.md)', ...rules.map(rulePage)]),
    ]),
  ]);
}

function indexTable(rules: readonly CatalogueEntry[], page: string): string {
  const row = (rule: CatalogueEntry): string =>
    `| [${rule.id}](${page}#${rule.id}) | ${severityOf(rule)} | ${rule.summary.replaceAll('|', '\\|')} |`;
  return ['| rule | severity | finds |', '| --- | --- | --- |', ...rules.map(row)].join('\n');
}

function severityOf({ severity, optIn }: CatalogueEntry): string {
  return optIn ? `${severity}, off by default` : severity;
}

function fenced(language: string, text: string): string {
  return `\`\`\`${language}\n${text}\n\`\`\``;
}

function paragraphs(parts: readonly (string | undefined)[]): string {
  return `${parts.flatMap((part) => part?.trimEnd() ?? []).join('\n\n')}\n`;
}
