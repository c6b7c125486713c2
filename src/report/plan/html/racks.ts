// Pods in the topology domains that Kueue gives them.
import { HOSTNAME_LABEL } from '../../../scheduling/model/labels';
import { groupBy } from '../../../scheduling/model/memoize';
import type { DomainFit } from '../../../scheduling/model/report';
import { counted } from '../../../scheduling/model/wording';
import type { PodSetPlan } from '../../../scheduling/plan/model';
import { type Content, html, type Markup } from './markup';
import { swatch } from './style';

/** The siblings drawn at each depth; the rest are counted. The last figure holds for all deeper levels. */
const MOST_SIBLINGS = [4, 8, 16];
const MOST_DOTS = 4;

/** @param workload The index that gives the pods their colour. */
export function racks({ name, domains }: PodSetPlan, workload: number): Content {
  return [...groupBy(domains, ({ pool }) => pool)].map(
    ([pool, own]) =>
      html`<h4>Where Kueue puts ${name} in ${pool}, with the workload alone</h4>
        ${level(own, 0, workload)}`,
  );
}

function podsIn(domains: readonly DomainFit[]): number {
  return domains.reduce((sum, { count }) => sum + count, 0);
}

function level(domains: readonly DomainFit[], depth: number, workload: number): Markup {
  const levels = domains[0]?.levels ?? [];
  const noun = levels[depth] === HOSTNAME_LABEL ? 'host' : (levels[depth]?.replace(/^.*\//, '') ?? '');
  const isLeaf = depth >= levels.length - 1;
  const siblings = [...groupBy(domains, ({ values }) => values[depth] ?? '')];
  const most = MOST_SIBLINGS.at(isLeaf ? -1 : Math.min(depth, MOST_SIBLINGS.length - 1)) ?? 0;
  const rest = siblings.slice(most);

  const domain = ([value, own]: readonly [string, readonly DomainFit[]]): Markup =>
    html`<li class="${isLeaf ? 'leaf' : 'domain'}">
      <span>${noun} <b>${value}</b></span> ${isLeaf ? dots(podsIn(own), workload) : level(own, depth + 1, workload)}
    </li>`;
  const omitted = `${rest.length} more, with ${counted(podsIn(rest.flatMap(([, own]) => own)), 'pod')}`;
  return html`<ul class="racks">
    ${siblings.slice(0, most).map(domain)} ${rest.length > 0 && html`<li class="leaf rest">${omitted}</li>`}
  </ul>`;
}

function dots(pods: number, workload: number): Markup {
  const drawn = Array.from({ length: pods > MOST_DOTS ? 1 : pods }, () => swatch(workload));
  return html`<span>${drawn}${counted(pods, 'pod')}</span>`;
}
