import type { Container, EnvVar, PodSpec, RayClusterSpec } from '../../../../imports/types';
import { shortenedName } from '../../../../scheduling/kuberay/names';
import { DEFAULT_PORTS } from '../../../../scheduling/kuberay/services';
import { escapeForKubelet, shellQuote } from '../../../../scheduling/ray/shell/quote';
import { nameOf } from '../../../props/named';
import { applyPatches } from '../../../props/patch';
import type { PropSite } from '../../../props/props-error';
import { renderQuantities } from '../../../props/quantity';
import type { FinishContext, RayFeature } from '../feature';
import { rayContainerOf, withHeadPorts } from '../head-ports';
import type { HeadServicesProps } from './props';
import { type HeadService, headServicesOf } from './services';

const CREDENTIAL_VARIABLE = 'RAYFIT_CREDENTIAL';
/** KubeRay mounts the volume of this name in the autoscaler too. */
const SESSION_VOLUME = 'ray-logs';

/**
 * Runs each service as a native sidecar. The kubelet restarts those even under `restartPolicy: Never`, which the
 * autoscaler gives the head, and they do not keep a pod alive whose Ray has ended.
 */
export function headServices(props: HeadServicesProps, site: PropSite): RayFeature {
  const services = headServicesOf(props);
  return {
    finish: (spec, context) =>
      services.reduce((result, service) => withService(result, service, context, site.at(service.prop)), spec),
  };
}

function withService(
  given: RayClusterSpec,
  service: HeadService,
  context: FinishContext,
  site: PropSite,
): RayClusterSpec {
  const spec = withSharedSession(withHeadPorts(given, { [service.name]: service.port }));
  const ray = rayContainerOf(spec);
  const pod = spec.headGroupSpec.template.spec;
  if (ray === undefined || pod === undefined) return given;
  if (pod.hostNetwork) throw site.error("would listen on the node's own address", 'take `hostNetwork` off the head');

  const containers = containersOf(service, ray, rayVariables(spec, context, site));
  const own = pod.initContainers ?? [];
  const sysctls = [...(pod.securityContext?.sysctls ?? []), ...(service.sysctls ?? [])].filter(
    (sysctl, index, all) => all.findIndex(({ name }) => name === sysctl.name) === index,
  );
  const patched = applyPatches<PodSpec>(pod, {
    // `ray.init()` looks for its node among the processes that it can see.
    shareProcessNamespace: pod.shareProcessNamespace ?? true,
    volumes: [{ name: stateVolume(service), emptyDir: {} }],
    securityContext: service.sysctls && { sysctls },
  });
  // An entry of the same name in the user's `podTemplate` is a patch of ours.
  const initContainers = [
    ...own.filter(({ name }) => !containers.some((each) => each.name === name)),
    ...containers.map((each) =>
      applyPatches(
        each,
        own.find(({ name }) => name === each.name),
      ),
    ),
  ];
  const template = { ...spec.headGroupSpec.template, spec: { ...patched, initContainers } };
  return { ...spec, headGroupSpec: { ...spec.headGroupSpec, template } };
}

/** `ray.init()` reaches the node through sockets in Ray's temporary folder. */
function withSharedSession(spec: RayClusterSpec): RayClusterSpec {
  const ray = rayContainerOf(spec);
  const mountPath = spec.headGroupSpec.rayStartParams?.['temp-dir'] ?? '/tmp/ray';
  if (ray === undefined || ray.volumeMounts?.some((mount) => mount.mountPath === mountPath)) return spec;
  const hasVolume = spec.headGroupSpec.template.spec?.volumes?.some(({ name }) => name === SESSION_VOLUME);
  const pod = {
    containers: [{ name: ray.name, volumeMounts: [{ name: SESSION_VOLUME, mountPath }] }],
    volumes: hasVolume ? undefined : [{ name: SESSION_VOLUME, emptyDir: {} }],
  };
  return applyPatches(spec, { headGroupSpec: { template: { spec: pod } } });
}

/** What KubeRay tells its own containers, and no others. */
function rayVariables(spec: RayClusterSpec, { clusterName }: FinishContext, site: PropSite): EnvVar[] {
  const { authOptions, tlsOptions, headGroupSpec } = spec;
  if (authOptions?.enableK8sTokenAuth || tlsOptions?.enabled) {
    const field = tlsOptions?.enabled ? 'tlsOptions' : 'enableK8sTokenAuth';
    throw site.error(`cannot reach Ray under \`${field}\``, 'leave one of them out');
  }
  const port = headGroupSpec.rayStartParams?.port ?? DEFAULT_PORTS['gcs-server'];
  const address = { name: 'RAY_ADDRESS', value: `127.0.0.1:${port}` };
  if (authOptions?.mode !== 'token') return [address];

  const secret = authOptions.secretName ?? (clusterName && shortenedName(clusterName));
  if (!secret) {
    const message = "needs Ray's token, which KubeRay keeps under a random name for this kind of chart";
    throw site.error(message, 'give the chart `tokenAuth: { secret }`');
  }
  const token = { name: 'RAY_AUTH_TOKEN', valueFrom: { secretKeyRef: { name: secret, key: 'auth_token' } } };
  return [address, { name: 'RAY_AUTH_MODE', value: 'token' }, token];
}

function stateVolume({ name }: HeadService): string {
  return `rayfit-${name}`;
}

function containersOf(service: HeadService, ray: Container, variables: EnvVar[]): Container[] {
  const { name, port, options } = service;
  const { image, imagePullPolicy, workingDir, env = [], envFrom, volumeMounts = [], securityContext } = ray;
  const amounts = renderQuantities({ cpu: options.cpu ?? '500m', memory: options.memory ?? '2Gi' });
  const state = { name: stateVolume(service), mountPath: `/opt/rayfit/${name}` };
  const secretKeyRef = { name: nameOf(options.secret), key: options.secretKey ?? service.defaultKey };
  const script = [...preamble(name, state.mountPath, secretKeyRef.key), ...service.script].join('\n');
  const common = { resources: { requests: amounts, limits: amounts }, securityContext };
  const sidecar: Container = {
    ...common,
    name,
    image,
    imagePullPolicy,
    workingDir,
    envFrom,
    restartPolicy: 'Always',
    command: ['/bin/bash', '-c', escapeForKubelet(script)],
    env: [
      ...variables.filter((variable) => !env.some((own) => own.name === variable.name)),
      ...env,
      { name: CREDENTIAL_VARIABLE, valueFrom: { secretKeyRef } },
    ],
    volumeMounts: [...volumeMounts, state],
    readinessProbe: { tcpSocket: { port } },
    terminationMessagePolicy: 'FallbackToLogsOnError',
  };
  const installer = service.installer?.(state.mountPath);
  return installer ? [{ ...common, ...installer, name: `install-${name}`, volumeMounts: [state] }, sidecar] : [sidecar];
}

/** Stops on any failure and on a blank credential. A Secret made with `echo` ends in a newline that nobody can type. */
function preamble(name: string, state: string, key: string): string[] {
  return [
    'set -eu',
    `state=${state}`,
    `source=${shellQuote(`the key "${key}" of its Secret`)}`,
    `fail() { echo "${name} will not start: $1" >&2; exit 1; }`,
    'unset credential',
    `read -r -d '' credential < <(printf %s "\${${CREDENTIAL_VARIABLE}-}") || true`,
    `unset ${CREDENTIAL_VARIABLE}`,
    '[[ $credential == *[![:space:]]* ]] || fail "$source is empty"',
  ];
}
