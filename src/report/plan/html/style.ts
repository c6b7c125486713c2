import { html, type Markup } from './markup';

const HUES = [222, 168, 282, 32, 330, 195, 95, 255];

/** The mark of a workload's pods. It only helps the eye: a name always stands beside it. */
export function swatch(workload: number): Markup {
  return html`<i class="key hue${workload % HUES.length}"></i>`;
}

export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #ffffff; --inset: #f1f3f6; --line: #dfe3e9; --text: #1c2330; --soft: #596375;
  --minimum: #3b62d0; --maximum: #a9bdf0; --good: #17703f; --bad: #b3261e; --warn: #8a5600; --light: 52%;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #101318; --card: #191d25; --inset: #222834; --line: #303746; --text: #e5e9f0; --soft: #9ca6b8;
    --minimum: #86a6ff; --maximum: #3d528c; --good: #67d296; --bad: #ff9188; --warn: #eebb5e; --light: 66%;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 1180px; margin: 0 auto; padding: 28px 24px 56px; background: var(--page); color: var(--text);
  font: 14px/1.5 -apple-system, "Segoe UI", Inter, Roboto, system-ui, sans-serif; overflow-wrap: anywhere;
}
header { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; gap: 6px 24px; }
nav, .tally { display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 16px; }
nav a { color: var(--soft); }
.tally { width: 100%; gap: 6px 10px; }
a { color: inherit; text-decoration: none; }
a:hover { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--minimum); outline-offset: -2px; }
h1 { margin: 0; font-size: 24px; letter-spacing: -.02em; }
h2 { margin: 26px 0 10px; font-size: 16px; }
h3 { margin: 0 0 4px; font-size: 15px; }
h4 { margin: 14px 0 6px; color: var(--soft); font-size: 12px; font-weight: 600; }
p { margin: 4px 0; }
b { font-weight: 600; }
small { margin-left: 6px; color: var(--soft); font-size: 12px; font-weight: 400; }
code, .place { font-family: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; font-size: .9em; }
.soft { color: var(--soft); }
.scroll { overflow-x: auto; }
.cards { display: grid; gap: 10px; }
.halves { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(440px, 100%), 1fr)); gap: 10px 40px; }
.halves h4 { margin: 10px 0 4px; }
.halves h4:first-child { margin-top: 2px; }
.card { min-width: 0; padding: 16px 18px; border: 1px solid var(--line); border-radius: 12px; background: var(--card); }

.fits { --tone: var(--good); }
.never, .error { --tone: var(--bad); }
.unknown, .warning { --tone: var(--warn); }
.badge {
  padding: 1px 9px; border-radius: 99px; font-size: 12px; font-weight: 600; white-space: nowrap;
  color: var(--tone, var(--soft)); background: color-mix(in srgb, var(--tone, var(--soft)) 11%, transparent);
}
.key { display: inline-block; width: 9px; height: 9px; margin-right: 6px; border-radius: 3px; }
${HUES.map((hue, index) => `.hue${index} { background: hsl(${hue} 58% var(--light)); }`).join('\n')}
.minimum { background: var(--minimum); fill: var(--minimum); }
.maximum { background: var(--maximum); fill: var(--maximum); }

.routes { display: block; width: 100%; min-width: 760px; }
.routes path { fill: none; stroke: var(--minimum); opacity: .3; }
.routes .heading, .stop .detail { fill: var(--soft); font-size: 12px; }
.routes .heading { font-weight: 600; }
.stop rect { fill: var(--inset); stroke: var(--line); }
.stop .label { fill: var(--text); font-size: 13px; font-weight: 600; }
.stop .detail { fill: var(--tone, var(--soft)); }
.stop.never rect, .stop.unknown rect { stroke: var(--tone); }
.bypass rect { fill: var(--card); stroke-dasharray: 4 3; }
.bypass .label { fill: var(--soft); font-weight: 400; }

table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th { font-weight: 400; text-align: left; }
thead th { color: var(--soft); font-size: 12px; white-space: nowrap; }
.gauges { font-size: 13px; }
.gauges td, .gauges thead th { width: 13%; padding: 2px 0 2px 10px; text-align: right; white-space: nowrap; }
.gauges thead .title { padding-left: 0; font-weight: 600; text-align: left; white-space: normal; }
.gauges tbody th { width: 24%; }
.gauges .track { width: 37%; }
.bar { display: block; width: 100%; height: 10px; border-radius: 5px; background: var(--inset); }
.stranded { color: var(--warn); font-weight: 600; }

.hosts, .racks { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 8px; margin: 0; padding: 0; list-style: none; }
.hosts { align-items: stretch; gap: 10px; }
.host, .leaf, .domain { max-width: 100%; padding: 5px 10px; border: 1px solid var(--line); border-radius: 8px; font-size: 12px; }
.host, .leaf { display: flex; flex-direction: column; justify-content: flex-start; background: var(--inset); }
.host a { max-width: 220px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.stack { box-shadow: 3px 3px 0 -1px var(--card), 3px 3px 0 0 var(--line); }
.idle, .rest { align-self: stretch; justify-content: center; color: var(--soft); }
.idle { border-style: dashed; background: none; }
.domain { padding-bottom: 9px; }
.domain > .racks { margin-top: 4px; }

.filter { display: block; margin: -4px 0 10px; color: var(--soft); }
section:has(.filter :checked) .quiet { display: none; }
.list { padding: 0; overflow: hidden; }
.workload + .workload { border-top: 1px solid var(--line); }
summary {
  display: grid; grid-template-columns: 8px minmax(0, 5fr) minmax(0, 4fr) minmax(0, 3fr); align-items: center; gap: 2px 12px;
  padding: 7px 18px; cursor: pointer;
}
summary:hover { background: var(--inset); }
summary::-webkit-details-marker { display: none; }
summary::before { content: ""; width: 6px; height: 6px; border: solid var(--soft); border-width: 0 1.5px 1.5px 0; rotate: -45deg; }
[open] > summary::before { rotate: 45deg; }
summary .soft { font-size: 13px; }
.badges { display: flex; flex-wrap: wrap; justify-content: flex-end; gap: 4px; }
.body { padding: 0 18px 14px 38px; scroll-margin-top: 56px; }
.groups { min-width: 820px; table-layout: fixed; font-size: 13px; }
.groups th, .groups td { padding: 4px 12px 4px 0; vertical-align: top; }
.groups tbody tr { border-top: 1px solid var(--line); }
.groups tbody th { font-weight: 600; }
.groups thead th { width: 9.5%; }
.groups thead th:nth-child(2), .groups thead th:last-child { width: 26.25%; }
.demands { margin: 4px 0; padding-left: 18px; }
.finding {
  margin: 8px 0; padding: 5px 12px; border-left: 3px solid var(--tone); border-radius: 0 8px 8px 0; font-size: 13px;
  background: color-mix(in srgb, var(--tone) 6%, transparent);
}
.finding b { margin-right: 4px; color: var(--tone); }
.place { color: var(--soft); }

@media (max-width: 700px) {
  body { padding: 18px 12px; }
  summary { grid-template-columns: 8px minmax(0, 1fr) auto; }
  summary > .soft { display: none; }
  .body { padding-left: 18px; }
  .gauges td { white-space: normal; }
}
`;
