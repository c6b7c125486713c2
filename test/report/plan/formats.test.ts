import { formatPlan } from '../../../src';
import { html, prose } from '../../../src/report/plan/html/markup';
import { routesOf } from '../../../src/report/plan/html/routes';
import { plan } from '../../../src/scheduling';
import { node, pool, rayCluster } from '../../../src/scheduling/rules/examples';
import { GPU, gpus, karpenterPool } from '../../support/placement';
import { hostilePlan, threeWorkloads } from '../../support/plans';

const three = threeWorkloads();
/** The lines, with each gap between columns as a bar. */
const rowsOf = (text: string) => text.split('\n').map((line) => line.trim().replace(/ {2,}/g, '|'));
const rowsFor = (...objects: object[]) => rowsOf(formatPlan(plan(objects)));

describe('text', () => {
  test('gives groups, launches, pools and findings', () => {
    expect(rowsOf(formatPlan(three))).toEqual(
      expect.arrayContaining([
        'RayCluster ml/pretrain: fits, in queue research',
        'trainers|h100|h100|6|12|nvidia.com/gpu of pool h100',
        'gpu|l4|2-8|6|cpu of pool l4',
        expect.stringMatching(
          /^The autoscaler \(v2 of Ray [\d.]+\) launches 2 of `cpu`, 2 of `gpu`; they can be placed/,
        ),
        'l4|nodes|6|2 (33%)|6 (100%)',
        'stranded GPUs|2|6',
        expect.stringContaining('warning[unreachable-maximum]'),
      ]),
    );
  });

  test('keeps within 100 columns when names are long', () => {
    const workers = { group: { groupName: 'w'.repeat(30) } };
    const text = formatPlan(plan([pool('p'.repeat(30)), rayCluster({ workers })]));
    expect(text).toContain('limited by: cpu of pool');
    expect(text.split('\n').filter(({ length }) => length > 100)).toEqual([]);
  });

  test('shows no unknown as a zero', () => {
    expect(rowsFor(rayCluster())).toContain('workers|?|1|?');
    expect(rowsFor(pool('cpu', { maxNodes: undefined }), rayCluster())).toContain('workers|cpu|1|no limit');
    const elsewhere = rayCluster({ workers: { pod: { schedulerName: 'other' } } });
    expect(rowsFor(gpus(), elsewhere)).toEqual(expect.arrayContaining(['a100|nodes|2|?|?', 'stranded GPUs|?|?']));
    expect(rowsFor(karpenterPool(), rayCluster({ workers: { limits: { [GPU]: 1 } } }))).toEqual(
      expect.arrayContaining(['auto|nodes|no limit|?|?', `${GPU}|no limit|1|1`, 'stranded GPUs|?|?']),
    );
  });

  test('counts the pools that it leaves out, and keeps those in use', () => {
    const nodes = Array.from({ length: 50 }, (_, index) => node(`n${index}`, { labels: { id: `i${index}` } }));
    const rows = rowsFor(...nodes, rayCluster({ workers: { pod: { nodeSelector: { id: 'i49' } } } }));
    expect(rows).toEqual(
      expect.arrayContaining(['n49|nodes|1|1 (100%)|1 (100%)', '10 more pools, which the JSON lists']),
    );
  });
});

test.each(['text', 'json', 'html'] as const)('hostile names stay text in %s', (format) => {
  const output = formatPlan(hostilePlan(), format);
  expect(output).toContain('onerror');
  for (const character of ['\u001B', '\u202E']) expect(output).not.toContain(character);
  if (format === 'html') expect(output).not.toMatch(/<img|<script/);
});

test('the template escapes values and keeps its own markup', () => {
  const { markup } = html`<p title="${'"\''}">${['<&', html`<b>${0}</b>`, false, undefined]}${prose('`<i>`')}</p>`;
  expect(markup).toBe('<p title="&#34;&#39;">&#60;&#38;<b>0</b><code>&#60;i&#62;</code></p>');
});

test('the page shows each finding once, whatever it concerns', () => {
  const objects = [
    pool('bad', { maxNodes: 'x' }),
    rayCluster({ spec: { typo: 1 } }),
    rayCluster({ spec: { typo: 2 } }),
  ];
  const result = plan(objects);
  expect(result.diagnostics.length).toBeGreaterThan(2);
  expect(formatPlan(result, 'html').match(/class="finding /g)).toHaveLength(result.diagnostics.length);
});

test('routes go one column at a time, weighed by their pods', () => {
  const { columns, links } = routesOf(three);
  const steps = columns.flatMap((stops, column) =>
    stops.flatMap((from) =>
      [...(links.get(from) ?? [])].map(([to, pods]) => {
        expect(columns[column + 1]).toContain(to);
        expect(stops).not.toContain(to);
        return `${from.label} ${to.label} ${pods}`;
      }),
    ),
  );
  expect(steps).toEqual(
    expect.arrayContaining(['pretrain research 7', 'research h100 7', 'embed none 4', 'none l4 2']),
  );
});

test('an unknown format is refused', () => {
  expect(() => formatPlan(three, 'constructor' as never)).toThrow('is not a format');
});
