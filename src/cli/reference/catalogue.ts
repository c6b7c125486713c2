import type { InputFault } from '../../manifests/error';
import type { RuleDescription } from '../../report/sarif';
import type { CustomRule } from '../../scheduling/custom-rules';
import { RULES_BY_AREA } from '../../scheduling/rules';
import type { Rule } from '../../scheduling/rules/rule';

export type CatalogueEntry = RuleDescription & Partial<Pick<Rule, 'example' | 'optIn'>>;
export type Catalogue = ReadonlyMap<string, readonly CatalogueEntry[]>;

const INPUT_FAULTS: Readonly<Record<InputFault, readonly [summary: string, explanation: string]>> = {
  'unreadable-file': [
    'A file is missing, is closed to this user, or is not text.',
    'Files must be UTF-8 or UTF-16. A legacy code page is refused, since its bytes do not say which one it is.',
  ],
  'invalid-yaml': [
    'A file is not valid YAML or JSON, or a document in it is not an object.',
    'kubectl would stop with "error converting YAML to JSON". The fault is often on the line before the one named.',
  ],
  'duplicate-key': [
    'A mapping has the same key twice.',
    'One of the two values would be lost. The usual causes are a merge, and a missing `---` between two objects.',
  ],
  'unrendered-template': [
    'A file is a Helm or other template, not what it renders to.',
    'Pipe in the rendered objects: `helm template CHART | rayfit check -`. Braces in a quoted or block string are text.',
  ],
  'input-too-large': [
    'A file is beyond a limit on size, nesting, aliases or objects.',
    'The limits are far above real use. They keep a file that expands without end from taking all time and memory.',
  ],
  'no-input': [
    'There is nothing to check.',
    'The paths hold no object, or a pipe is empty, as it is when the command that feeds it fails. That is never a pass.',
  ],
};

const INVALID_CONFIG: CatalogueEntry = {
  id: 'invalid-config',
  severity: 'error',
  summary: 'A `rayfit.yaml` has a key or a value that the constructs do not take.',
  explanation: 'Nothing is rendered from the file until all such faults are mended. This cannot be suppressed.',
};

const CONSEQUENCE = 'Any other files are still checked, and the exit code is 2. This cannot be suppressed.';

/** Every id that a diagnostic can have, by area. */
export function catalogue(customRules: readonly CustomRule[] = []): Catalogue {
  const input = Object.entries(INPUT_FAULTS).map(([id, [summary, explanation]]): CatalogueEntry => ({
    id,
    severity: 'error',
    summary,
    explanation: `${explanation}\n${CONSEQUENCE}`,
  }));
  const areas = Object.entries<readonly CatalogueEntry[]>({
    Input: [...input, INVALID_CONFIG],
    ...RULES_BY_AREA,
    'Your own': customRules,
  });
  return new Map(areas.filter(([, rules]) => rules.length > 0));
}
