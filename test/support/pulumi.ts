import * as pulumi from '@pulumi/pulumi';
import { specialSecretSig, specialSigKey } from '@pulumi/pulumi/runtime/rpc';
import { ApiObject, type App, Chart } from 'cdk8s';
import { Manifests, type ManifestsArgs } from '../../src/pulumi';

export interface Registered {
  readonly type: string;
  readonly name: string;
  readonly inputs: any;
  readonly provider?: string;
  readonly options: pulumi.CustomResourceOptions;
  /** The names of the resources in `dependsOn`. */
  readonly needs: string[];
}

/** Runs a program against Pulumi's mocks, and returns its Kubernetes objects in the order of registration. */
export async function runProgram(program: () => unknown, { preview = false } = {}) {
  const resources: Registered[] = [];
  const options = new Map<string, pulumi.CustomResourceOptions>();
  const names = new Map<unknown, string>();
  await pulumi.runtime.setMocks(
    {
      call: () => ({}),
      newResource: ({ type, name, inputs, provider }) => {
        const own = options.get(name) ?? {};
        const needs = [own.dependsOn ?? []].flat().map((each) => names.get(each)!);
        if (type.startsWith('kubernetes:')) resources.push({ type, name, inputs, provider, options: own, needs });
        return { id: preview ? undefined : name, state: inputs };
      },
    },
    'project',
    'stack',
    preview,
  );
  let outcome: Promise<unknown> | undefined;
  await pulumi.runtime.runInPulumiStack(async () => {
    // Mocks are not shown options.
    pulumi.runtime.registerStackTransformation(({ resource, name, opts }) => {
      options.set(name, opts);
      names.set(resource, name);
      return undefined;
    });
    outcome = registered(program);
    // A stack that fails leaves rejected promises that nobody handles.
    await outcome.catch(() => undefined);
  });
  await outcome;
  return resources;
}

async function registered(program: () => unknown) {
  const made = [await program()].flat().filter((each) => each instanceof Manifests);
  await Promise.all(made.flatMap((each) => each.resources).map(({ urn }) => valueOf(urn)));
}

export function deploy(app: App, args: Omit<ManifestsArgs, 'app'> = {}, options?: pulumi.ComponentResourceOptions) {
  return runProgram(() => new Manifests('m', { app, ...args }, options));
}

export function valueOf<T>(output: pulumi.Output<T>): Promise<T> {
  return (output as any).promise();
}

/** What the provider would give during a preview. */
export function unknownOutput(): pulumi.Output<string> {
  return pulumi.output(pulumi.unknown) as any;
}

export function secretOf(value: unknown) {
  return { [specialSigKey]: specialSecretSig, value };
}

/** Adds a raw object, in a chart of its own, with its name as its id. */
export function addObject(app: App, apiVersion: string, kind: string, metadata: any, rest: object = {}) {
  const chart = new Chart(app, `${kind}-${metadata.namespace ?? ''}-${metadata.name}`);
  return new ApiObject(chart, 'Resource', { apiVersion, kind, metadata, ...rest });
}
