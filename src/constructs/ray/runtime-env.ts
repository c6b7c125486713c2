import { Yaml } from 'cdk8s';
import { z } from 'zod';
import { applyPatches } from '../props/patch';
import type { PropSite } from '../props/props-error';
import { raw, strictProps, stringMap, text } from '../props/schemas';

/** The code and packages that Ray fetches for a job or a Serve application. */
export interface RuntimeEnv {
  /** The address of a zip file that becomes the working directory. @default - the image's directory */
  readonly workingDir?: string;
  /** Addresses of zip files or wheels to put on Python's path. @default - none */
  readonly pyModules?: readonly string[];
  /** Requirements to install with pip. @default - none */
  readonly pip?: readonly string[];
  /** Requirements to install with uv, in place of `pip`. @default - none */
  readonly uv?: readonly string[];
  /** Environment variables. They are readable in the manifest, so keep secrets in the chart's `env`. @default - none */
  readonly envVars?: Readonly<Record<string, string>>;
  /** Merged last, in Ray's own spelling, such as `{ conda: 'ml' }`. @default - it is left as derived */
  readonly spec?: Readonly<Record<string, unknown>>;
}

export const runtimeEnvSchema = strictProps<RuntimeEnv>({
  workingDir: text.optional(),
  pyModules: z.array(text).optional(),
  pip: z.array(text).optional(),
  uv: z.array(text).optional(),
  envVars: stringMap.optional(),
  spec: raw<Record<string, unknown>>().optional(),
});

export function renderRuntimeEnv(env: RuntimeEnv, site: PropSite): Record<string, unknown> {
  site.atMostOne(env, 'pip', 'uv');
  const { workingDir, pyModules, pip, uv, envVars } = env;
  const derived = { working_dir: workingDir, py_modules: pyModules, pip, uv, env_vars: envVars };
  return applyPatches<Record<string, unknown>>(derived, env.spec);
}

/** YAML for a string field. `edit` may rewrite the text within its keys and strings. */
export function embeddedYaml(value: object, edit = (json: string): string => json): string {
  return Yaml.stringify(JSON.parse(edit(JSON.stringify(value))));
}
