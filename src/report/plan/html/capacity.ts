// The cards of pools and queues.
import { counted } from '../../../scheduling/model/wording';
import type { NodeContents, PoolPlan, PoolUse, QueuePlan, WorkloadPlan } from '../../../scheduling/plan/model';
import {
  describeAmounts,
  flavorGauges,
  formatCount,
  type Gauge,
  nodesInUse,
  poolGauges,
  strandedGpus,
} from '../gauges';
import { poolTitle } from '../wording';
import { findingList, type Findings } from './findings';
import { type Content, html, type Markup } from './markup';
import { swatch } from './style';

const MOST_TILES = 6;
const MOST_LINES = 4;
/** Any use at all leaves a mark. */
const THINNEST_BAR = 0.01;

export function poolCard(pool: PoolPlan, workloads: readonly WorkloadPlan[], findings: Findings): Markup {
  const { object, perNode, minimum, maximum } = pool;
  const size = describeAmounts(perNode);
  const stranded = strandedGpus(pool);
  const grows = JSON.stringify(minimum.nodes) !== JSON.stringify(maximum.nodes);
  const hosts = (title: string, use: PoolUse): Content => hostMap(title, use, pool, workloads);
  return html`<article class="card pool">
    <h3>${poolTitle(pool)} <small>${size ? `each node: ${size}` : 'the sizes of its nodes are not known'}</small></h3>
    <div class="halves">
      <div>${gaugeTable('Use', poolGauges(pool), stranded && strandedRow(stranded))}</div>
      <div>
        ${grows ? [hosts('Nodes at minimum', minimum), hosts('Nodes at maximum', maximum)] : hosts('Nodes', minimum)}
      </div>
    </div>
    ${findingList(findings.take(object))}
  </article>`;
}

export function queueCard({ name, flavors }: QueuePlan, findings: Findings): Markup {
  return html`<article class="card queue">
    <h3>${name} <small>ClusterQueue</small></h3>
    <div class="halves">
      ${flavors.map(
        (flavor) =>
          html`<div>
            ${gaugeTable(`Flavor ${flavor.name}`, flavorGauges(flavor))}
            ${findingList(findings.take({ kind: 'ResourceFlavor', name: flavor.name }))}
          </div>`,
      )}
    </div>
    ${findingList(findings.take({ kind: 'ClusterQueue', name }))}
  </article>`;
}

function gaugeTable(title: string, gauges: readonly Gauge[], footer?: Markup): Markup {
  return html`<table class="gauges">
    <thead>
      <tr>
        <th scope="col" colspan="2" class="title">${title}</th>
        <th scope="col"><i class="key minimum"></i>min</th>
        <th scope="col"><i class="key maximum"></i>max</th>
        <th scope="col">of</th>
      </tr>
    </thead>
    <tbody>
      ${gauges.map(gaugeRow)}${footer}
    </tbody>
  </table>`;
}

function gaugeRow({ name, capacity, minimum, maximum }: Gauge): Markup {
  const bar = (kind: string, share = 0): Markup =>
    html`<rect
      class="${kind}"
      width="${((share && Math.max(share, THINNEST_BAR)) * 100).toFixed(2)}%"
      height="100%"
    />`;
  const bars = [bar('maximum', maximum.share), bar('minimum', minimum.share)];
  return html`<tr>
    <th scope="row">${name}</th>
    <td class="track">${maximum.share !== undefined && html`<svg class="bar" aria-hidden="true">${bars}</svg>`}</td>
    <td>${minimum.text}</td>
    <td>${maximum.text}</td>
    <td class="soft">${capacity}</td>
  </tr>`;
}

function strandedRow(counts: readonly string[]): Markup {
  return html`<tr>
    <th scope="row" colspan="2">stranded GPUs</th>
    ${counts.map((count) => html`<td class="${/^[1-9]/.test(count) && 'stranded'}">${count}</td>`)}
    <td></td>
  </tr>`;
}

/** Equal nodes are one tile, so a pool of thousands takes no more room than a pool of five. */
function hostMap(title: string, use: PoolUse, { maxNodes }: PoolPlan, workloads: readonly WorkloadPlan[]): Content {
  const { nodes = [], lowerBound } = use;
  if (nodes.length === 0) return undefined;
  const unlisted = nodes.slice(MOST_TILES).reduce((sum, { count }) => sum + count, 0);
  const idle = maxNodes === undefined || lowerBound ? 0 : maxNodes - (nodesInUse(use) ?? 0);
  return html`<h4>${title}</h4>
    <ul class="hosts">
      ${nodes.slice(0, MOST_TILES).map((contents) => hostTile(contents, workloads))}
      ${unlisted > 0 && html`<li class="host rest">${formatCount(unlisted)} more in use</li>`}
      ${idle > 0 && html`<li class="host idle">${formatCount(idle)} idle</li>`}
    </ul>`;
}

function hostTile({ count, pods }: NodeContents, workloads: readonly WorkloadPlan[]): Markup {
  const unlisted = pods.slice(MOST_LINES).reduce((sum, each) => sum + each.count, 0);
  const lines = pods.slice(0, MOST_LINES).map(({ workload, podSet, count: each }) => {
    const name = `${workloads[workload]?.object.name} / ${podSet}`;
    return html`<a href="#w${workload}" title="${name}"
      >${swatch(workload)}${each > 1 && `${formatCount(each)} × `}${name}</a
    >`;
  });
  return html`<li class="host ${count > 1 && 'stack'}">
    <b>${count > 1 ? `${formatCount(count)} nodes, each` : '1 node'}</b>
    ${lines} ${unlisted > 0 && html`<span class="soft">${counted(unlisted, 'more pod')}</span>`}
  </li>`;
}
