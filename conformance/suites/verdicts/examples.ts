import { renderApp } from '../../../src/constructs/synth/render-app';
import { render } from '../../../test/support/config';
import { CONFIG_EXAMPLES, configExample, EXAMPLES, runExample, tryExample } from '../../../test/support/examples';
import { TARGET } from './scenario';

interface Rendered {
  readonly objects: readonly unknown[];
  readonly documents: readonly unknown[];
}

function retargeted(source: string): string {
  const option = `kuberayVersion: '${TARGET.kuberayVersion}',`;
  const call = 'configureApp(app, {';
  if (source.includes(call)) return source.replace(call, `$& ${option}`);
  return source.replace('const app = new App();', `$& require('rayfit').${call} ${option} });`);
}

/** A program that needs a newer KubeRay refuses to render for this one. It is then taken as it stands. */
function renderProgram(name: string): Rendered {
  const { app, error } = tryExample(name, retargeted);
  if (error === undefined) return renderApp(app);
  if (String(error).includes('needs KubeRay')) return runExample(name);
  throw error;
}

/** Each example's name, and what renders it for the control plane's KubeRay. */
export const RENDERERS = new Map([
  ...EXAMPLES.map((name): [string, () => Rendered] => [name, () => renderProgram(name)]),
  ...CONFIG_EXAMPLES.map((name): [string, () => Rendered] => [
    `${name}/rayfit.yaml`,
    () => render(configExample(name), `options.kuberayVersion="${TARGET.kuberayVersion}"`),
  ]),
]);
