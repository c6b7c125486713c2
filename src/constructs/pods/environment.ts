import { isDeepStrictEqual } from 'node:util';
import * as plus from 'cdk8s-plus-28';
import { z } from 'zod';
import type { EnvFromSource, EnvVar, EnvVarSource, PodTemplateSpec, Volume } from '../../imports/types';
import { isConstructOfKind, type Named, named, nameOf } from '../props/named';
import type { Patch } from '../props/patch';
import { codeOnly, mapOf, raw, type Shape, strictProps, text, unlessEmpty } from '../props/schemas';
import { plainEnvFrom, plainEnvValue, plainVolume } from './plus-objects';

/** The value of an environment variable: text, a cdk8s-plus `EnvValue`, or a plain `{ valueFrom }`. */
export type EnvValue = string | plus.EnvValue | { readonly valueFrom: EnvVarSource };

/** A Secret or ConfigMap whose keys all become variables: a cdk8s-plus object, or a plain `{ secretRef }`. */
export type EnvSource = plus.ISecret | plus.IConfigMap | plus.EnvFrom | EnvFromSource;

/** A volume, and where the main container sees it. */
export interface MountedVolume {
  /** A cdk8s-plus `Volume`, or a plain one such as `{ name: 'scratch', emptyDir: {} }`. */
  readonly volume: plus.Volume | Volume;
  /** The path in the container. */
  readonly mountPath: string;
  /** The part of the volume to mount. @default - all of it */
  readonly subPath?: string;
  /** Whether writes are refused. @default false */
  readonly readOnly?: boolean;
}

/** What a pod runs with. A workload gives these to all its pods, and each set of pods may add its own. */
export interface PodEnvironmentProps {
  /** The main container's image. @default - the workload's; for Ray, the official image of `rayVersion` */
  readonly image?: string;
  /** When the image is pulled. @default - Kubernetes chooses by the tag */
  readonly imagePullPolicy?: 'Always' | 'IfNotPresent' | 'Never';
  /** Secrets for a private registry. @default - none */
  readonly imagePullSecrets?: readonly Named[];
  /** Environment variables of the main container. @default - none */
  readonly env?: Readonly<Record<string, EnvValue>>;
  /** Secrets and ConfigMaps whose keys become environment variables. @default - none */
  readonly envFrom?: readonly EnvSource[];
  /** Volumes to mount in the main container. @default - none */
  readonly volumes?: readonly MountedVolume[];
  /** The pod's identity. @default - the namespace's default account */
  readonly serviceAccount?: Named;
}

const envValue = z.union(
  [
    z.string(),
    codeOnly<plus.EnvValue>((value) => value instanceof plus.EnvValue),
    strictProps<{ valueFrom: EnvVarSource }>({ valueFrom: raw() }),
  ],
  'give a string, a cdk8s-plus `EnvValue`, or `{ valueFrom }`',
);

const envSource = z.union(
  [
    codeOnly<EnvSource>((value) => value instanceof plus.EnvFrom || isConstructOfKind(value, 'Secret', 'ConfigMap')),
    raw<EnvFromSource>(),
  ],
  'give a Secret, a ConfigMap, `{ secretRef: { name } }` or `{ configMapRef: { name } }`',
);

const mountedVolume = strictProps<MountedVolume>({
  volume: z.union(
    [codeOnly<plus.Volume>((value) => value instanceof plus.Volume), raw<Volume>()],
    'give a cdk8s-plus `Volume`, or a plain one such as `{ name, emptyDir: {} }`',
  ),
  mountPath: text,
  subPath: text.optional(),
  readOnly: z.boolean().optional(),
});

export const podEnvironmentShape: Shape<PodEnvironmentProps> = {
  image: text.optional(),
  imagePullPolicy: z.enum(['Always', 'IfNotPresent', 'Never']).optional(),
  imagePullSecrets: z.array(named('Secret')).optional(),
  env: mapOf(envValue, ['__proto__']).optional(),
  envFrom: z.array(envSource).optional(),
  volumes: z.array(mountedVolume).optional(),
  serviceAccount: named('ServiceAccount').optional(),
};

/** What the props add to a pod whose main container has this name. */
export function environmentPatch(props: PodEnvironmentProps, container: string): Patch<PodTemplateSpec> {
  const { image, imagePullPolicy, imagePullSecrets, env = {}, envFrom, volumes = [], serviceAccount } = props;
  const mounts = volumes.map(({ volume, ...mount }) => ({
    mount,
    volume: volume instanceof plus.Volume ? plainVolume(volume) : volume,
  }));
  const sources = mounts.map(({ volume }) => volume);
  const main = {
    name: container,
    image,
    imagePullPolicy,
    env: unlessEmpty(Object.entries(env).map(([name, value]) => envVar(name, value))),
    envFrom: envFrom?.map(envFromSource),
    volumeMounts: unlessEmpty(mounts.map(({ mount, volume }) => ({ name: volume.name, ...mount }))),
  };
  return {
    spec: {
      containers: [main],
      imagePullSecrets: imagePullSecrets?.map((secret) => ({ name: nameOf(secret) })),
      serviceAccountName: serviceAccount === undefined ? undefined : nameOf(serviceAccount),
      // One volume may be mounted at several paths.
      volumes: unlessEmpty(
        sources.filter((volume, index) => sources.findIndex((other) => isDeepStrictEqual(other, volume)) === index),
      ),
    },
  };
}

function envVar(name: string, value: EnvValue): EnvVar {
  if (typeof value === 'string') return { name, value };
  return { name, ...(value instanceof plus.EnvValue ? plainEnvValue(value) : value) };
}

function envFromSource(source: EnvSource): EnvFromSource {
  if (source instanceof plus.EnvFrom) return plainEnvFrom(source);
  if (!isConstructOfKind(source, 'Secret', 'ConfigMap')) return source as EnvFromSource;
  const { kind, name } = source as plus.IResource;
  return kind === 'Secret' ? { secretRef: { name } } : { configMapRef: { name } };
}
