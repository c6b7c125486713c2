import { z } from 'zod';
import { wholeUnits } from '../../../scheduling/model/quantity';
import { isUnresolved } from '../../../scheduling/model/unresolved';
import { applyPatches } from '../../props/patch';
import type { PropSite } from '../../props/props-error';
import { amountOf, type Quantity, quantity } from '../../props/quantity';
import { count, raw, strictProps, text } from '../../props/schemas';
import { type RayProcessResources, processResourcesShape } from '../jobs/job-props';
import { renderRuntimeEnv, type RuntimeEnv, runtimeEnvSchema } from '../runtime-env';
import { checkRange, type ReplicaRange, replicasSchema } from '../worker-group-props';

type Config = Readonly<Record<string, unknown>>;

/** Overrides for one deployment. Any of its resources takes the place of all `ray_actor_options` in the code. */
export interface ServeDeployment extends RayProcessResources {
  /** The deployment's name in the code. */
  readonly name: string;
  /** A fixed number, or `{ min, max }` for Serve's autoscaler. @default - as in the code */
  readonly replicas?: number | ReplicaRange;
  /** The requests for each replica that the autoscaler aims at. It needs `{ min, max }`. @default - Serve's */
  readonly targetOngoingRequests?: number;
  /** The most requests that a replica is sent at once. @default - as in the code */
  readonly maxOngoingRequests?: number;
  /** The most replicas in one pod. @default - as in the code */
  readonly maxReplicasPerNode?: number;
  /** Ray's memory for each replica. @default - none is reserved */
  readonly memory?: Quantity;
  /** The type of accelerator that a replica needs, such as `L4`. @default - any */
  readonly accelerator?: string;
  /** What the deployment's `reconfigure` method is given. @default - as in the code */
  readonly userConfig?: Config;
  /** Merged last, in Serve's own spelling. @default - it is left as derived */
  readonly spec?: Config;
}

/** A Serve application. */
export interface ServeApplication {
  /** Its name. @default 'default' */
  readonly name?: string;
  /** Where Python finds it, as `module:variable`. */
  readonly importPath: string;
  /** The path that it answers under. @default '/' */
  readonly routePrefix?: string;
  /** Its code, packages and variables. @default - only what is in the image */
  readonly runtimeEnv?: RuntimeEnv;
  /** Arguments, if `importPath` names a function that builds it. @default - none */
  readonly args?: Config;
  /** Overrides for its deployments. @default - they are as in the code */
  readonly deployments?: readonly ServeDeployment[];
  /** Merged last, in Serve's own spelling. @default - it is left as derived */
  readonly spec?: Config;
}

const deploymentSchema = strictProps<ServeDeployment>({
  ...processResourcesShape,
  name: text,
  replicas: replicasSchema.optional(),
  targetOngoingRequests: z.number().positive().optional(),
  maxOngoingRequests: count(1).optional(),
  maxReplicasPerNode: count(1).max(100).optional(),
  memory: quantity.optional(),
  accelerator: text.optional(),
  userConfig: raw<Config>().optional(),
  spec: raw<Config>().optional(),
});

export const applicationSchema = strictProps<ServeApplication>({
  name: text.optional(),
  importPath: z
    .string()
    .regex(/^[^:]+:[^:]+$|^[^:]+\.[^:.]+$/, "give a module and a variable, such as 'models.chat:app'"),
  routePrefix: z
    .string()
    .regex(/^\/([^{}]*[^{}/])?$/, "give a path with no closing slash and no wildcard, such as '/chat'")
    .optional(),
  runtimeEnv: runtimeEnvSchema.optional(),
  args: raw<Config>().optional(),
  deployments: z.array(deploymentSchema).optional(),
  spec: raw<Config>().optional(),
});

export function renderApplications(applications: readonly ServeApplication[], site: PropSite): Config[] {
  const rendered = applications.map((application, index) => renderApplication(application, site.at(index)));
  refuseRepeats(
    rendered.map(({ name }) => name),
    'name',
    site,
  );
  refuseRepeats(
    rendered.map((each) => each.route_prefix),
    'routePrefix',
    site,
  );
  return rendered;
}

function renderApplication(application: ServeApplication, site: PropSite): Config {
  const { name = 'default', importPath, routePrefix = '/', runtimeEnv, args, deployments } = application;
  refuseRepeats(deployments?.map((each) => each.name) ?? [], 'name', site.at('deployments'));
  if (runtimeEnv) refuseLocalCode(runtimeEnv, site.at('runtimeEnv'));
  const derived = {
    name,
    import_path: importPath,
    route_prefix: routePrefix,
    runtime_env: runtimeEnv && renderRuntimeEnv(runtimeEnv, site.at('runtimeEnv')),
    args,
    deployments: deployments?.map((each, index) => renderDeployment(each, site.at('deployments', index))),
  };
  return applyPatches<Config>(derived, application.spec);
}

/** Serve refuses the whole config for such a path, and only once the cluster is up. */
function refuseLocalCode({ workingDir, pyModules = [] }: RuntimeEnv, site: PropSite): void {
  const places = [
    ...(workingDir === undefined ? [] : [{ at: site.at('workingDir'), address: workingDir }]),
    ...pyModules.map((address, index) => ({ at: site.at('pyModules', index), address })),
  ];
  const local = places.find(({ address }) => !address.includes('://') && !isUnresolved(address));
  if (local === undefined) return;
  const help = "give an address such as 's3://bucket/code.zip', or put the code in the image";
  throw local.at.error('is a local path, and Serve takes only addresses', help);
}

function renderDeployment(deployment: ServeDeployment, site: PropSite): Config {
  const { replicas, targetOngoingRequests, memory } = deployment;
  checkRange(replicas, site.at('replicas'));
  const range = typeof replicas === 'object' ? replicas : undefined;
  if (targetOngoingRequests !== undefined && range === undefined) {
    throw site.at('targetOngoingRequests').error('has no effect without autoscaling', 'give `replicas: { min, max }`');
  }
  const actorOptions = {
    num_cpus: deployment.cpu,
    num_gpus: deployment.gpus,
    memory: memory === undefined ? undefined : Number(wholeUnits(amountOf(memory))),
    accelerator_type: deployment.accelerator,
    resources: deployment.rayResources,
  };
  const derived = {
    name: deployment.name,
    num_replicas: range ? undefined : replicas,
    autoscaling_config: range && {
      min_replicas: range.min ?? 0,
      max_replicas: range.max,
      target_ongoing_requests: targetOngoingRequests,
    },
    max_ongoing_requests: deployment.maxOngoingRequests,
    max_replicas_per_node: deployment.maxReplicasPerNode,
    user_config: deployment.userConfig,
    ray_actor_options: Object.values(actorOptions).some((value) => value !== undefined) ? actorOptions : undefined,
  };
  return applyPatches<Config>(derived, deployment.spec);
}

function refuseRepeats(values: readonly unknown[], prop: string, site: PropSite): void {
  const index = values.findIndex((value, at) => typeof value === 'string' && values.indexOf(value) < at);
  if (index >= 0)
    throw site.at(index, prop).error(`repeats \`${String(values[index])}\``, `give each its own \`${prop}\``);
}
