import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadAll } from 'js-yaml';
import { type Module, moduleFolder } from '../go';
import { waitUntil } from '../wait';
import type { Api } from './api';
import type { Reference } from './objects';

export interface Definition extends Reference {
  readonly spec: {
    readonly group: string;
    readonly names: { readonly plural: string };
    readonly versions: readonly { readonly name: string; readonly storage: boolean }[];
    readonly conversion?: object;
  };
}

export function readYaml<T>(file: string): T[] {
  return loadAll(readFileSync(file, 'utf8')).filter(Boolean) as T[];
}

/** The CRDs in a folder of a Go module. `pattern` picks among their files, which are named `GROUP_PLURAL.yaml`. */
export async function readDefinitions(module: Module, folder: string, pattern = /_/): Promise<Definition[]> {
  const path = join(await moduleFolder(module), folder);
  return readdirSync(path).flatMap((file) => (pattern.test(file) ? readYaml<Definition>(join(path, file)) : []));
}

/** Descriptions are most of a CRD's size, and change no verdict. A field named `description` has an object here. */
function withoutDescriptions(definition: Definition): Definition {
  const drop = (key: string, value: unknown): unknown =>
    key === 'description' && typeof value === 'string' ? undefined : value;
  return JSON.parse(JSON.stringify(definition, drop)) as Definition;
}

export async function installDefinitions(api: Api, definitions: readonly Definition[]): Promise<void> {
  await Promise.all(
    definitions.map(async (definition) => {
      await api.create(withoutDescriptions(definition));
      // Reading a CRD back costs far more than asking whether it is served.
      const { group, versions, names } = definition.spec;
      const apiVersion = `${group}/${versions.find(({ storage }) => storage)?.name}`;
      const isServed = async (): Promise<boolean> =>
        (await api.discover(apiVersion)).some(({ name }) => name === names.plural);
      await waitUntil(`${names.plural} to be served`, isServed, 300_000);
    }),
  );
}
