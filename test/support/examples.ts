import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as cdk8s from 'cdk8s';
import { ModuleKind, ScriptTarget, transpileModule } from 'typescript';
import { formatManifests } from '../../src/config';
import { renderApp } from '../../src/constructs/synth/render-app';
import { render } from './config';

const FOLDER = join(__dirname, '../../examples');

/** The programs in `examples/`, without their extension. Each ends in `app.synth()`. */
export const EXAMPLES = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.slice(0, -'.ts'.length));

/** Runs an example afresh, after `edit` has changed its source, and tells what it wrote or threw. */
export function tryExample(name: string, edit = (source: string) => source) {
  return tryProgram(edit(readFileSync(join(FOLDER, `${name}.ts`), 'utf8')));
}

export function tryProgram(source: string) {
  const compilerOptions = { module: ModuleKind.CommonJS, target: ScriptTarget.ES2022 };
  const { outputText } = transpileModule(source, { compilerOptions });
  const outdir = mkdtempSync(join(tmpdir(), 'rayfit-example-'));
  const apps: cdk8s.App[] = [];
  class App extends cdk8s.App {
    constructor(props?: cdk8s.AppProps) {
      super({ ...props, outdir });
      apps.push(this);
    }
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the example's imports, with `rayfit` as its source
  const load = (id: string) => (id === 'cdk8s' ? { ...cdk8s, App } : require(id.replace(/^rayfit\b/, '../../src')));

  let error: unknown;
  try {
    new Function('require', 'exports', '__dirname', outputText)(load, {}, FOLDER);
  } catch (thrown) {
    error = thrown;
  }
  const files = Object.fromEntries(readdirSync(outdir).map((file) => [file, readFileSync(join(outdir, file), 'utf8')]));
  rmSync(outdir, { recursive: true });
  return { app: apps[0]!, files, error };
}

/** An example's App, the files that it wrote, and its objects, local documents and report. */
export function runExample(name: string) {
  const { app, files, error } = tryExample(name);
  if (error) throw error;
  return { app, files, ...renderApp(app) };
}

/** The folders in `examples/` that hold a `rayfit.yaml`. */
export const CONFIG_EXAMPLES = readdirSync(FOLDER).filter((name) => existsSync(join(FOLDER, name, 'rayfit.yaml')));

export function configExample(name: string): string {
  return readFileSync(join(FOLDER, name, 'rayfit.yaml'), 'utf8');
}

/** As `runExample`, for a `rayfit.yaml`. Its one file is what `rayfit synth` prints. */
export function runConfigExample(name: string) {
  const rendered = render(configExample(name));
  return { ...rendered, files: { [`${name}.yaml`]: formatManifests(rendered.objects) } };
}
