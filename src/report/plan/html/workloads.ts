import type { Diagnostic } from '../../../scheduling/model/report';
import { counted } from '../../../scheduling/model/wording';
import type { AutoscalerPlan, PodSetPlan, WorkloadPlan } from '../../../scheduling/plan/model';
import { describeAmounts, formatCount } from '../gauges';
import {
  describeDemand,
  describeLaunches,
  describePools,
  describeReplicas,
  describeRoom,
  describeSharing,
  someOf,
  VERDICTS,
} from '../wording';
import { findingList, type Findings } from './findings';
import { type Content, html, type Markup, prose } from './markup';
import { racks } from './racks';
import { swatch } from './style';

/** Up to this many workloads all start open. Beyond it, only as many that have errors. */
const MOST_OPEN = 5;

interface Entry {
  readonly workload: WorkloadPlan;
  readonly index: number;
  readonly diagnostics: readonly Diagnostic[];
}

/** Lower comes first. */
function urgencyOf({ workload: { verdict, sharing }, diagnostics }: Entry): number {
  const rank = [verdict === 'never', diagnostics.length > 0, verdict === 'unknown', sharing === 'waits', true];
  return rank.indexOf(true);
}

function isQuiet({ workload, diagnostics }: Entry): boolean {
  return workload.verdict === 'fits' && workload.sharing !== 'waits' && diagnostics.length === 0;
}

/** One row a workload, those that need attention first. The filter is a checkbox and a style rule. */
export function workloadList(workloads: readonly WorkloadPlan[], findings: Findings): Markup {
  const entries = workloads
    .map((workload, index) => ({ workload, index, diagnostics: findings.take(workload.object) }))
    .sort((a, b) => urgencyOf(a) - urgencyOf(b));
  const isFew = entries.length <= MOST_OPEN;
  const quiet = entries.filter(isQuiet).length;
  const hasFilter = !isFew && quiet > 0 && quiet < entries.length;
  return html`${hasFilter && html`<label class="filter"><input type="checkbox" /> Hide the ${quiet} that need no attention</label>`}
    <div class="card list">
      ${entries.map((entry, place) => row(entry, isFew || (place < MOST_OPEN && entry.workload.verdict === 'never')))}
    </div>`;
}

function row(entry: Entry, isOpen: boolean): Markup {
  const { workload, index, diagnostics } = entry;
  const { object, verdict, podSets, autoscaler, unchecked } = workload;
  const sharing = describeSharing(workload);
  return html`<details class="workload ${isQuiet(entry) && 'quiet'}" ${isOpen && 'open'}>
    <summary>
      <span class="name"
        >${swatch(index)}<b>${object.name}</b>
        <small>${[object.kind, object.namespace].filter(Boolean).join(' in ')}</small></span
      >
      <span class="soft">${digestOf(workload)}</span>
      <span class="badges">${badgesOf(entry)} <span class="badge ${verdict}">${VERDICTS[verdict]}</span></span>
    </summary>
    <div class="body" id="w${index}">
      ${findingList(diagnostics)} ${podSets.length > 0 && groupTable(workload)}
      ${podSets.map((podSet) => racks(podSet, index))} ${autoscaler && autoscalerPart(autoscaler)}
      ${sharing && html`<p class="soft">${prose(sharing)}</p>`}
      ${unchecked.map((reason) => html`<p class="soft">Not checked: ${prose(reason)}</p>`)}
    </div>
  </details>`;
}

function digestOf({ podSets, queue }: WorkloadPlan): string {
  if (podSets.length === 0) return '';
  const pods = podSets.reduce((sum, { count }) => sum + count, 0);
  const pools = someOf([...new Set(podSets.flatMap((podSet) => podSet.pools))]);
  const parts = [`${formatCount(pods)} ${pods === 1 ? 'pod' : 'pods'}`, queue && `queue ${queue.localQueue}`, pools];
  return parts.filter(Boolean).join(' · ');
}

function badgesOf({ workload: { sharing }, diagnostics }: Entry): Content {
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning').length;
  return [
    warnings > 0 && html`<span class="badge warning">${counted(warnings, 'warning')}</span>`,
    (sharing === 'waits' || sharing === 'suspended') && html`<span class="badge">${sharing}</span>`,
  ];
}

function groupTable(workload: WorkloadPlan): Markup {
  const headings = ['Group', 'Each pod', 'Flavor', 'Pools', 'Replicas', 'Most that fit', 'Limited by'];
  const groupRow = (podSet: PodSetPlan): Markup => {
    const { most, limit } = describeRoom(podSet, workload);
    return html`<tr>
      <th scope="row">${podSet.name}</th>
      <td class="soft">${describeAmounts(podSet.requests) || 'no requests'}</td>
      <td>${someOf(podSet.flavors) || '-'}</td>
      <td>${describePools(podSet)}</td>
      <td>${describeReplicas(podSet)}</td>
      <td>${most}</td>
      <td class="soft">${prose(limit)}</td>
    </tr>`;
  };
  return html`<div class="scroll">
    <table class="groups">
      <thead>
        <tr>
          ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${workload.podSets.map(groupRow)}
      </tbody>
    </table>
  </div>`;
}

function autoscalerPart(autoscaler: AutoscalerPlan): Markup {
  const { modeledRayVersion, notes, demands } = autoscaler;
  const soft = (note: string): Markup => html`<p class="soft">${prose(note)}</p>`;
  return html`<h4>Autoscaler v2, as in Ray ${modeledRayVersion}</h4>
    <p>It ${prose(describeLaunches(autoscaler))}.</p>
    ${notes.map(soft)}
    <ul class="demands">
      ${demands.map((demand) => html`<li>${prose(describeDemand(demand))}${demand.notes.slice(0, 1).map(soft)}</li>`)}
    </ul>`;
}
