import { createHash } from 'node:crypto';
import type { Plan } from '../../../scheduling/plan/model';
import { outcomeOf } from '../../summary';
import { busiestFirst, formatCount } from '../gauges';
import { ASSUMPTIONS, describeOmitted } from '../wording';
import { poolCard, queueCard } from './capacity';
import { diagram } from './diagram';
import { findingList, Findings } from './findings';
import { type Content, html, type Markup, prose } from './markup';
import { routesOf } from './routes';
import { STYLE } from './style';
import { workloadList } from './workloads';

const MOST_CARDS = 24;

/** One page that needs no network and no script. Its policy lets in its own style sheet and nothing else. */
export function formatPlanHtml(plan: Plan): string {
  const hash = createHash('sha256').update(STYLE).digest('base64');
  const head = [
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-${hash}'; base-uri 'none'; form-action 'none'">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<title>rayfit plan</title>',
    `<style>${STYLE}</style>`,
  ];
  return `<!doctype html>\n<html lang="en">\n<head>\n${head.join('\n')}\n</head>\n${body(plan).markup}\n</html>\n`;
}

function body(plan: Plan): Markup {
  const { workloads, queues, pools, unchecked } = plan;
  const findings = new Findings(plan.diagnostics);
  const hasWorkloads = workloads.length > 0;
  const list = hasWorkloads && workloadList(workloads, findings);
  const poolCards = cards(busiestFirst(pools), 'pool', (pool) => poolCard(pool, workloads, findings));
  const queueCards = cards(queues, 'queue', (queue) => queueCard(queue, findings));
  const others = findings.rest();
  const notes = [...ASSUMPTIONS, ...unchecked.map((reason) => `Not checked: ${reason}`)];

  const sections = Object.entries<Content>({
    Routes: hasWorkloads && html`<div class="card scroll">${diagram(routesOf(plan))}</div>`,
    Findings: others.length > 0 && html`<div class="card">${findingList(others, true)}</div>`,
    Pools: poolCards || html`<p class="soft">The nodes are not known, so nothing is placed on them.</p>`,
    Queues: queueCards,
    Workloads: list,
    Notes: notes.map((note) => html`<p class="soft">${prose(note)}</p>`),
  }).filter(([, content]) => content);
  return html`<body>
    <header>
      <h1>rayfit plan</h1>
      <nav>${sections.map(([title]) => html`<a href="#${title.toLowerCase()}">${title}</a>`)}</nav>
      <p class="tally">${tally(plan)}</p>
    </header>
    <main>
      ${sections.map(
        ([title, content]) =>
          html`<section id="${title.toLowerCase()}">
            <h2>${title}</h2>
            ${content}
          </section>`,
      )}
    </main>
  </body>`;
}

function cards<Item>(items: readonly Item[], noun: string, card: (item: Item) => Markup): Markup | false {
  const omitted = items.length - MOST_CARDS;
  return (
    items.length > 0 &&
    html`<div class="cards">${items.slice(0, MOST_CARDS).map(card)}</div>
      ${omitted > 0 && html`<p class="soft">${describeOmitted(omitted, noun)}.</p>`}`
  );
}

function tally(plan: Plan): Content {
  const { workloads } = plan;
  const counts = [
    ['fits', 'will fit', workloads.filter(({ verdict }) => verdict === 'fits')],
    ['never', 'will never run', workloads.filter(({ verdict }) => verdict === 'never')],
    ['unknown', 'not known', workloads.filter(({ verdict }) => verdict === 'unknown')],
    ['waits', 'must wait for others', workloads.filter(({ sharing }) => sharing === 'waits')],
  ] as const;
  return [
    html`<b>${formatCount(workloads.length)} ${workloads.length === 1 ? 'workload' : 'workloads'}</b>`,
    counts.map(
      ([kind, words, { length }]) =>
        length > 0 && html`<a class="badge ${kind}" href="#workloads">${length} ${words}</a>`,
    ),
    html`<span class="soft">${outcomeOf(plan)}</span>`,
  ];
}
