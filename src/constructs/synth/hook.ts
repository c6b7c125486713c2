import { ApiObject, type App, Chart, DependencyGraph } from 'cdk8s';
import type { IConstruct } from 'constructs';
import { wantsColor } from '../../report/terminal';
import { formatDiagnostic } from '../../report/text';
import { memoize } from '../../scheduling/model/memoize';
import { type CheckOptions, resolveTarget } from '../../scheduling/options';
import { validOptions } from '../../scheduling/valid-options';
import { appStateOf, type Contribution } from './app-state';
import { recordCallSite, recordLaterCallSites } from './call-site';
import { placeholderErrors } from './placeholders';
import { withQuickYaml } from './quick-yaml';
import { renderApp } from './render-app';
import { RenderPass } from './render-pass';
import { withStagedOutput } from './staged-output';
import { SynthError } from './synth-error';

/**
 * Gives an App its target versions and rule settings, once. Its constructs render for those versions.
 * It also turns the check on in an App that has only raw ApiObjects.
 */
export function configureApp(app: App, options: CheckOptions = {}): void {
  const state = appStateOf(app);
  if (state.configured)
    throw new Error('this App is already configured; give all options in one call to `configureApp`');
  const valid = validOptions(options);
  state.configured = { options: valid, target: resolveTarget(valid) };
  hookInto(app.node.root as App);
}

/** Every construct calls this from its constructor, so that its App is checked at synth. */
export function enlist(construct: IConstruct, contribution?: Contribution): void {
  recordCallSite(construct);
  hookInto(construct.node.root as App);
  const { contributions } = appStateOf(construct);
  if (contribution) contributions.set(construct, [...(contributions.get(construct) ?? []), contribution]);
}

/**
 * cdk8s validates the whole App again for each chart that it writes. So a synth of the App is checked before it
 * starts, and the validation serves only a chart that is synthesized alone, as by `Testing.synth`.
 */
const hookInto = memoize((app: App): void => {
  const state = appStateOf(app);
  const checkedFirst = <T>(synth: () => T): (() => T) => {
    const run = (pass: RenderPass): T => {
      checkForYaml(app);
      return asChecked(app, () => withRenderedCharts(pass, () => withQuickYaml(synth)));
    };
    return () => (state.isChecked ? synth() : RenderPass.run(app, run));
  };
  const write = app.synth.bind(app);
  app.synth = checkedFirst(() => withStagedOutput(app, write));
  app.synthYaml = checkedFirst(app.synthYaml.bind(app));
  app.node.addValidation({
    validate: () => {
      if (!state.isChecked) checkForYaml(app);
      return [];
    },
  });
  recordLaterCallSites(app);
});

function asChecked<T>(app: App, work: () => T): T {
  const state = appStateOf(app);
  state.isChecked = true;
  try {
    return work();
  } finally {
    state.isChecked = false;
  }
}

/** What the App's constructs say of themselves in a synth, for an App that is deployed without one. */
export function validationErrors(app: App): string[] {
  return asChecked(app, () =>
    app.node.findAll().flatMap(({ node }) => node.validate().map((message) => `error: ${message}\n  --> ${node.path}`)),
  );
}

function checkForYaml(app: App): void {
  const { objects, report } = renderApp(app);
  const { printedWarnings } = appStateOf(app);
  for (const warning of report.diagnostics.filter(({ severity }) => severity === 'warning')) {
    const text = formatDiagnostic(warning, { color: wantsColor(process.stderr.isTTY, process.env) });
    if (!printedWarnings.has(text)) process.stderr.write(`${text}\n\n`);
    printedWarnings.add(text);
  }
  SynthError.throwOnErrors(report, placeholderErrors(objects));
}

/**
 * Has charts give the very objects that were checked. cdk8s would render each again, and walk the whole App for each
 * chart, which is quadratic in a fleet. A chart with a `toJson` of its own keeps it.
 */
function withRenderedCharts<T>(pass: RenderPass, synth: () => T): T {
  const charts = pass.constructs.filter(
    (each): each is Chart => Chart.isChart(each) && each.toJson === Chart.prototype.toJson,
  );
  for (const chart of charts) {
    chart.toJson = () =>
      new DependencyGraph(chart.node)
        .topology()
        .filter((each): each is ApiObject => ApiObject.isApiObject(each) && each.chart === chart)
        .map((apiObject) => pass.render(apiObject));
  }
  try {
    return synth();
  } finally {
    for (const chart of charts) Reflect.deleteProperty(chart, 'toJson');
  }
}
