import fc from 'fast-check';
import { formatManifests } from '../../src/config';
import { parseManifests } from '../../src/manifests';

const readBack = (text: string) => {
  const object = { kind: 'ConfigMap', data: { [text]: text } };
  expect(parseManifests(formatManifests([object]))).toEqual([object]);
};

test.each([
  '0o10',
  'y',
  'N',
  'off',
  '1_000',
  '1e3',
  '0_x1',
  '-_1',
  '.5',
  '~',
  '',
  '<<',
  'a\n---\nb',
  ' a\n',
  '{{ .Values.a }}',
  'a {{ .Values.a }}',
])('kubectl reads %j back as it was', readBack);

test('so it does any text', () => {
  const unit = fc.constantFrom(...'019_.+-exob yYn~:#\n\t\r\'"\u0085\u2028\uFEFF');
  fc.assert(fc.property(fc.string({ unit, maxLength: 6 }), readBack), { seed: 1, numRuns: 1000 });
});

test('what only YAML 1.1 takes for a line break is escaped', () => {
  expect(formatManifests([{ kind: 'a\u0085\u2028\u2029b' }])).toMatch(/^[ -~]+\n$/);
});

test('what is named comes before what names it', () => {
  const kinds = [
    'ServiceAccount',
    'Topology',
    'ResourceFlavor',
    'ClusterQueue',
    'LocalQueue',
    'Deployment',
    'RayCluster',
    'RayJob',
  ];
  const output = formatManifests(kinds.toReversed().map((kind) => ({ kind })));
  expect(parseManifests(output).map(({ kind }) => kind)).toEqual(kinds);
});
