import { Chart } from 'cdk8s';
import type { IConstruct } from 'constructs';
import type { PropSite } from './props-error';

export function enclosingChart(scope: IConstruct): Chart | undefined {
  return scope.node.scopes.findLast((each) => Chart.isChart(each));
}

/** The chart that a construct's objects go in. cdk8s's own error names neither the construct nor the fix. */
export function requireChart(scope: IConstruct, site: PropSite): Chart {
  const chart = enclosingChart(scope);
  if (chart) return chart;
  throw site
    .at('scope')
    .error('is in no chart, so the objects would go in no file', 'make it in a `new Chart(app, id)`');
}
