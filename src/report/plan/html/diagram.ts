// Draws the routes.
import { type Content, html, type Markup } from './markup';
import { COLUMNS, type Routes, type Stop } from './routes';

const BOX = { width: 190, height: 44 };
const STEP = { x: 300, y: 54 };
const HEADING = 26;
const LONGEST_LABEL = 21;
const STROKE = { thinnest: 1.5, thickest: 9 };

interface Point {
  readonly x: number;
  readonly y: number;
}

export function diagram({ columns, links }: Routes): Markup {
  const rows = Math.max(...columns.map(({ length }) => length));
  const corners = new Map(
    columns.flatMap((stops, column) =>
      stops.map((stop, row): [Stop, Point] => [
        stop,
        { x: 1 + column * STEP.x, y: HEADING + (row + (rows - stops.length) / 2) * STEP.y },
      ]),
    ),
  );
  const lines = [...links].flatMap(([from, onward]) => [...onward].map(([to, pods]) => ({ from, to, pods })));
  const most = Math.max(1, ...lines.map(({ pods }) => pods));
  const [width, height] = [(COLUMNS.length - 1) * STEP.x + BOX.width + 2, HEADING + rows * STEP.y - 8];

  return html`<svg
    class="routes"
    viewBox="0 0 ${width} ${height}"
    role="group"
    aria-label="Routes from workloads to pools"
  >
    ${COLUMNS.map((title, column) => html`<text class="heading" x="${1 + column * STEP.x}" y="12">${title}</text>`)}
    ${lines.map(({ from, to, pods }) => curve(corners.get(from), corners.get(to), pods / most))}
    ${[...corners].map(([stop, corner]) => box(stop, corner))}
  </svg>`;
}

function curve(from: Point | undefined, to: Point | undefined, weight: number): Content {
  if (!from || !to) return undefined;
  const [x1, y1, y2] = [from.x + BOX.width, from.y + BOX.height / 2, to.y + BOX.height / 2];
  const middle = (x1 + to.x) / 2;
  const stroke = STROKE.thinnest + (STROKE.thickest - STROKE.thinnest) * Math.sqrt(weight);
  return html`<path
    d="M${x1} ${y1}C${middle} ${y1} ${middle} ${y2} ${to.x} ${y2}"
    stroke-width="${stroke.toFixed(1)}"
  />`;
}

function box({ label, detail, verdict, workload, isBypass }: Stop, { x, y }: Point): Markup {
  const letters = [...label];
  const short = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join('')}…` : label;
  const drawn = html`<svg
    class="stop ${verdict} ${isBypass && 'bypass'}"
    x="${x}"
    y="${y}"
    width="${BOX.width}"
    height="${BOX.height}"
  >
    <title>${label}</title>
    <rect x="0.5" y="0.5" width="${BOX.width - 1}" height="${BOX.height - 1}" rx="8" />
    <text class="label" x="12" y="${detail ? 19 : 26}">${short}</text>
    <text class="detail" x="12" y="35">${detail}</text>
  </svg>`;
  return workload === undefined ? drawn : html`<a href="#w${workload}">${drawn}</a>`;
}
