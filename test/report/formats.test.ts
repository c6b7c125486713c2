import { formatGithub } from '../../src/report/github';
import { formatJson } from '../../src/report/json';
import { formatSarif } from '../../src/report/sarif';
import { formatDiagnostic, formatText } from '../../src/report/text';
import type { Diagnostic, Report } from '../../src/scheduling';

const diagnostic: Diagnostic = {
  rule: 'some-fault',
  severity: 'error',
  message: 'it is wrong',
  object: { kind: 'RayCluster', name: 'demo', namespace: 'ml' },
  path: 'spec.replicas',
  notes: ['the evidence'],
  help: 'the fix',
  location: { file: 'a b/c,d.yaml', line: 12, column: 3 },
};
const reportOf = (...diagnostics: Diagnostic[]): Report => ({
  diagnostics,
  workloads: [],
  suppressed: [],
  unchecked: [],
  objects: { checked: 1, skipped: {} },
});
const root = { cwd: '/repo/deploy', top: '/repo' };
const sarifRun = {
  version: '1.0.0',
  root,
  complete: true,
  rules: [{ id: 'some-fault', severity: 'error' as const, summary: 'S.' }],
};

test('text gives the cause, the place, the line, the evidence and the fix', () => {
  expect(
    formatDiagnostic({ ...diagnostic, construct: 'app/demo' }, { sourceLine: () => '  replicas: 9' }).split('\n'),
  ).toEqual([
    'error[some-fault]: it is wrong',
    '  --> a b/c,d.yaml:12:3  RayCluster ml/demo, spec.replicas',
    '  12 |   replicas: 9',
    '     |   ^^^^^^^^',
    '  construct: app/demo',
    '  note: the evidence',
    '  help: the fix',
  ]);
});

test.each<[string, Partial<Diagnostic>]>([
  ['  a: hunter2', { object: { kind: 'Secret', name: 's' } }],
  ['  - value: hunter2', { path: 'spec.containers[0].env[0].name' }],
  ['  redis-password: hunter2', {}],
  ['  {replicas: 9, env: [{name: A, x: hunter2}]}', {}],
  ['  {"replicas":9,"name":"A","value":"hunter2"}', {}],
  ['  - -p hunter2', { path: 'spec.containers[0].args[0]' }],
  ['  address: redis://me:hunter2@host', {}],
  [`  ${'x'.repeat(200)} hunter2`, {}],
])('the line %#, which may hold a secret, is not shown', (line, change) => {
  expect(formatDiagnostic({ ...diagnostic, ...change }, { sourceLine: () => line })).not.toContain('hunter2');
});

test('the summary counts verdicts and gives each reason once', () => {
  const unknown = (name: string) => ({
    object: { kind: 'RayJob', name },
    verdict: 'unknown' as const,
    unchecked: ['no nodes'],
    podSets: [],
  });
  const report = {
    ...reportOf(),
    workloads: [...'abcde'].map(unknown),
    suppressed: [{ ...diagnostic, reason: 'r' }],
    objects: { checked: 5, skipped: { ConfigMap: 2 } },
  };
  expect(formatText(report).split('\n')).toEqual([
    'Checked 5 objects. Workloads: 0 will fit, 0 will never run, 5 unknown.',
    'Skipped, as no rule reads the kind: 2 ConfigMap.',
    'Not checked:',
    '  - RayJob a, RayJob b, RayJob c and 2 more: no nodes',
    '0 errors, 0 warnings, 1 suppressed',
    '',
  ]);
});

test('an annotation has the path from the top of the repository', () => {
  expect(formatGithub(reportOf(diagnostic), root).split('\n')[0]).toBe(
    '::error file=deploy/a b/c%2Cd.yaml,line=12,col=3,title=some-fault::' +
      'it is wrong%0Ain RayCluster ml/demo, spec.replicas%0Anote: the evidence%0Ahelp: the fix',
  );
});

test('SARIF has the rule, an encoded path and the region', () => {
  const [run] = JSON.parse(formatSarif(reportOf(diagnostic), sarifRun)).runs;
  expect(run.tool.driver.rules[run.results[0].ruleIndex].id).toBe('some-fault');
  expect(run.results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: 'deploy/a%20b/c%2Cd.yaml' },
    region: { startLine: 12, startColumn: 3 },
  });
});

test("users' text stays text in every format", () => {
  const text = '\u001B[2J\u009B\u202E\r\n::error::x 100%0A [a](b) {0}';
  const report = {
    ...reportOf({
      ...diagnostic,
      message: text,
      notes: [text],
      object: { kind: text, name: text },
      location: { file: text, line: 1, column: 1 },
    }),
    unchecked: [text],
    objects: { checked: 1, skipped: { [text]: 1 } },
  };
  const [plain, json] = [formatText(report, { sourceLine: () => text }), formatJson(report)];
  const [github, sarif] = [formatGithub(report, root), formatSarif(report, sarifRun)];
  for (const output of [plain, json, github, sarif]) expect(output).toMatch(/^[\n -~]*$/);
  expect(plain).not.toMatch(/^\s*::/m);
  expect(JSON.parse(json)).toEqual(report);
  expect(github.trimEnd().split('\n')).toHaveLength(2);
  expect(github).toContain('100%250A');
  expect(JSON.parse(sarif).runs[0].results[0].message.text).toContain('\\[a\\](b) {{0}}');
});
