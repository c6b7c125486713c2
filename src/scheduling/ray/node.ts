import { envOf, type RayGroup } from '../kuberay/cluster';
import type { Labels } from '../model/labels';
import { memoize } from '../model/memoize';
import { parseQuantity } from '../model/quantity';
import { isExtendedResource } from '../model/resources';
import { holdsUnresolved } from '../model/unresolved';
import { ACCELERATOR_TYPE_PREFIX, type Amounts } from './amounts';
import { parseJsonObject } from './json';
import { integerOption, type RayStart, textOption } from './start';
import { flattened } from './start/command';
import { literalEnv, maySetEnv } from './start/environment';

/** A running Ray node of a group, as far as its manifest tells. */
export interface RayNode {
  readonly resources: Amounts;
  readonly labels: Labels;
  /** Whether the node may turn out to have a resource outside `resources`, by detection or through a variable. */
  readonly mayHaveResource: (name: string) => boolean;
  /** Whether that is because Ray may detect a device. */
  readonly mayDetect?: (name: string) => boolean;
  /** Whether it may have a label outside `labels`. */
  readonly mayHaveLabel: (key: string) => boolean;
  /** False where a variable or a file may replace even what is stated. */
  readonly settled: boolean;
}

export const HEAD_GROUP_NAME = 'headgroup';
export const ACCELERATOR_TYPE_LABEL = 'ray.io/accelerator-type';
export const HEAD_RESOURCE = 'node:__internal_head__';
export const RESOURCES_VARIABLE = 'RAY_OVERRIDE_RESOURCES';
export const LABELS_VARIABLE = 'RAY_OVERRIDE_LABELS';

/** The option that gives each built-in resource. */
export const RESOURCE_FLAGS = { CPU: 'num-cpus', GPU: 'num-gpus', memory: 'memory' } as const;

const DETECTED_RESOURCE = /^(GPU|TPU|neuron_cores|HPU|NPU|RBLN|FURIOSA)$|^TPU-|^accelerator_type:/;
const DETECTED_LABEL = /^ray\.io\/(accelerator-type|tpu-|gpu-)/;
const LABEL_VARIABLES: Labels = {
  'ray.io/market-type': 'RAY_NODE_MARKET_TYPE',
  'ray.io/availability-region': 'RAY_NODE_REGION',
  'ray.io/availability-zone': 'RAY_NODE_ZONE',
};

/** The labels in `--labels`, in either of its forms. Undefined if it has neither. */
export function parseLabelsOption(text: string): Map<string, unknown> | undefined {
  const unquoted = text.replace(/^"(.*)"$/s, '$1');
  const pairs = unquoted === '' ? [] : unquoted.split(',').map((pair) => pair.split('=').map((part) => part.trim()));
  const isPairs = pairs.every((pair): pair is [string, string] => pair.length === 2);
  return parseJsonObject(text) ?? (isPairs ? new Map(pairs) : undefined);
}

export const rayNodeOf = memoize((start: RayStart): RayNode => {
  const { group, options } = start;
  const custom = options.has('resources') ? parseJsonObject(textOption(start, 'resources') ?? '') : new Map();
  const labelsText = options.has('labels') ? textOption(start, 'labels') : '';
  const ownLabels = labelsText === undefined ? undefined : parseLabelsOption(labelsText);
  const [resourceOverrides, labelOverrides] = [RESOURCES_VARIABLE, LABELS_VARIABLE].map((name) =>
    overridesIn(group, name),
  );
  const hasDevices = mayHaveAccelerators(start);

  const resources = new Map([
    ...Object.entries(RESOURCE_FLAGS).map(([name, flag]): [string, unknown] => [name, integerOption(start, flag)]),
    ...(custom ?? []),
    ...(resourceOverrides ?? []),
    [HEAD_RESOURCE, group.isHead ? 1 : undefined],
  ]);
  const labels = new Map([
    ['ray.io/node-group', group.isHead ? HEAD_GROUP_NAME : group.name],
    ...Object.entries(LABEL_VARIABLES).map(([key, name]): [string, unknown] => [key, literalEnv(group, name)]),
    ...(ownLabels ?? []),
    ...(labelOverrides ?? []),
  ]);
  const settled =
    start.complete &&
    !!resourceOverrides &&
    !!labelOverrides &&
    !holdsUnresolved([group.spec.value.labels, group.spec.value.resources, group.container.value?.resources]);
  const hasOpenLabels = !settled || !ownLabels || options.has('labels-file');
  const mayDetect = (name: string): boolean => hasDevices && DETECTED_RESOURCE.test(name);
  const isLeftOpen = (name: string): boolean => {
    if (name === 'GPU') return options.has('num-gpus');
    const isOwn = name === 'CPU' || name === 'memory' || (name.startsWith('node:') && name !== HEAD_RESOURCE);
    // A TPU slice gives resources that are named after the slice and its type.
    return isOwn || !custom || (resources.has('TPU') && !name.startsWith(ACCELERATOR_TYPE_PREFIX));
  };
  return {
    resources: new Map([...resources].filter((entry): entry is [string, number] => typeof entry[1] === 'number')),
    labels: Object.fromEntries([...labels].filter((entry): entry is [string, string] => typeof entry[1] === 'string')),
    mayHaveResource: (name) => !settled || isLeftOpen(name) || mayDetect(name),
    mayDetect: (name) => mayDetect(name) && !isLeftOpen(name),
    mayHaveLabel: (key) =>
      hasOpenLabels ||
      key === 'ray.io/node-id' ||
      (hasDevices && DETECTED_LABEL.test(key)) ||
      Object.entries(LABEL_VARIABLES).some(([label, name]) => label === key && maySetEnv(group, name)),
    settled,
  };
});

/** The entries of a variable that holds JSON: none if it is unset, and undefined if they are not known. */
function overridesIn(group: RayGroup, name: string): Map<string, unknown> | undefined {
  if (flattened(group.spec.value).includes(name)) return undefined;
  if (!envOf(group, name) || literalEnv(group, name) === '') return new Map();
  return parseJsonObject(literalEnv(group, name) ?? '');
}

/** The devices that the Ray container asks Kubernetes for. */
export function devicesOf({ container }: RayGroup): string[] {
  const limits = container.value?.resources?.limits ?? {};
  return Object.keys(limits).filter(
    (name) => isExtendedResource(name) && (parseQuantity(limits[name] ?? 0) ?? 0n) > 0n,
  );
}

function mayHaveAccelerators(start: RayStart): boolean {
  const { group } = start;
  const { resources, securityContext } = group.container.value ?? {};
  const hasOtherAccess =
    (resources?.claims ?? []).length > 0 ||
    securityContext?.privileged === true ||
    group.template.value.spec?.runtimeClassName !== undefined ||
    envOf(group, 'NVIDIA_VISIBLE_DEVICES') !== undefined;
  return devicesOf(group).length > 0 || hasOtherAccess || integerOption(start, 'num-gpus', 0) !== 0;
}
