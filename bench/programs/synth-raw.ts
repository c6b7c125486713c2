// Usage: synth-raw OUTDIR CHARTS.json. Synthesizes finished objects as plain ApiObjects, without rayfit.
import { readFileSync } from 'node:fs';
import { ApiObject, type ApiObjectProps, App, Chart } from 'cdk8s';

const [outdir, file = ''] = process.argv.slice(2);
const charts = JSON.parse(readFileSync(file, 'utf8')) as Record<string, ApiObjectProps[]>;

const app = new App({ outdir });
for (const [id, objects] of Object.entries(charts)) {
  const chart = new Chart(app, id);
  objects.forEach((object, index) => new ApiObject(chart, String(index), object));
}
app.synth();
