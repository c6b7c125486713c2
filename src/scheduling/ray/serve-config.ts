// A RayService's Serve config, and what Serve's own validation refuses in it.
import type { RayServiceSpec } from '../../imports/types';
import { parsedField } from '../kuberay/embedded-yaml';
import type { Field } from '../model/field';
import { entriesOfMap } from './json';
import { type Refusal, runtimeEnvRefusals } from './runtime-env';

export function applicationsOf(service: Field<RayServiceSpec>): Field[] {
  return parsedField(service.get('serveConfigV2')).at('applications').items();
}

/** Each text is a whole clause here, since it names the application or deployment. */
export function* serveRefusals(applications: readonly Field[]): Iterable<Refusal> {
  yield* repeats(applications, 'name', 'default');
  yield* repeats(applications, 'route_prefix', '/');
  for (const application of applications) {
    yield* said('application', application, applicationRefusals(application));
    for (const deployment of application.at('deployments').items()) {
      yield* said('deployment', deployment, deploymentRefusals(deployment));
    }
  }
}

function said(noun: string, subject: Field, refusals: Iterable<Refusal>): Refusal[] {
  const { value: name } = subject.at('name');
  const owner = typeof name === 'string' ? `${noun} \`${name}\`` : `an unnamed ${noun}`;
  return [...refusals].map(({ text, help }) => ({ text: `${owner} ${text}`, help }));
}

function repeats(applications: readonly Field[], key: string, fallback: string): Refusal[] {
  // An explicit null is no route, and any number of applications may have that.
  const values = applications.map((each) => each.at(key)).map(({ value = fallback }) => value);
  const repeated = values.filter((value, index) => typeof value === 'string' && values.indexOf(value) < index);
  return [...new Set(repeated)].map((value) => ({
    text: `two applications have the \`${key}\` \`${String(value)}\``,
    help: `give each its own; left out, it is \`${fallback}\``,
  }));
}

function* applicationRefusals(application: Field): Iterable<Refusal> {
  const { value: path } = application.at('import_path');
  if (typeof path !== 'string' || !/^[^:]+[:.][^:]+$/.test(path)) {
    yield { text: 'has no valid `import_path`', help: 'write it as `module:attribute`' };
  }
  yield* remoteEnvRefusals(application.at('runtime_env'));
}

function* remoteEnvRefusals(env: Field): Iterable<Refusal> {
  yield* runtimeEnvRefusals(env);
  const sources = [env.at('working_dir'), ...env.at('py_modules').items()];
  if (sources.some(({ value }) => typeof value === 'string' && !value.includes(':'))) {
    yield {
      text: 'has a local path in its `runtime_env`',
      help: 'give the URI of a zip file, or build the code into the image',
    };
  }
}

function* deploymentRefusals(deployment: Field): Iterable<Refusal> {
  const has = (key: string): boolean => deployment.at(key).present() !== undefined;
  if (Number.isInteger(deployment.at('num_replicas').value) && has('autoscaling_config')) {
    yield {
      text: 'has both `num_replicas` and `autoscaling_config`',
      help: 'remove one, or write `num_replicas: auto`',
    };
  }
  if (has('max_replicas_per_node') && has('placement_group_bundles')) {
    yield { text: 'has both `max_replicas_per_node` and `placement_group_bundles`', help: 'remove one of the two' };
  }
  const actor = deployment.at('ray_actor_options');
  const gpus = amountIn(actor.at('num_gpus'));
  if (gpus > 1 && !Number.isInteger(gpus)) {
    yield { text: `asks for ${gpus} GPUs`, help: 'ask for a whole number, or for a fraction of one' };
  }
  yield* remoteEnvRefusals(actor.at('runtime_env'));
  yield* bundleRefusals(deployment.at('placement_group_bundles').items(), actor);
}

function* bundleRefusals(bundles: readonly Field[], actor: Field): Iterable<Refusal> {
  const [first] = bundles;
  if (!first) return;
  if (bundles.some((bundle) => namesIn(bundle).every((name) => bundle.at(name).value === 0))) {
    yield { text: 'has a bundle that reserves nothing', help: 'give it a resource, or remove it' };
    return;
  }
  const custom = namesIn(actor.at('resources')).map((name) => [name, actor.at('resources', name)] as const);
  for (const [name, asked] of [
    ['CPU', actor.at('num_cpus')] as const,
    ['GPU', actor.at('num_gpus')] as const,
    ...custom,
  ]) {
    if (amountIn(asked) <= Number(first.at(name).value ?? 0)) continue;
    yield {
      text: `asks for more \`${name}\` than its first bundle has`,
      help: 'the replica runs in the first bundle: enlarge that, or lower `ray_actor_options`',
    };
  }
}

function namesIn({ value }: Field): string[] {
  return [...(entriesOfMap(value)?.keys() ?? [])];
}

function amountIn({ value }: Field): number {
  return typeof value === 'number' ? value : 0;
}
