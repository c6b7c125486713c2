import { FEATURE_GATES, type FeatureGate } from './feature-gates';
import { entryOf } from './model/labels';
import type { Severity } from './model/report';
import { didYouMean } from './model/spelling';
import { isAtLeast } from './model/versions';
import { listed } from './model/wording';

export const KUBERAY_VERSIONS = ['1.4', '1.5', '1.6', '1.7'] as const;
const NEWEST_KUBERAY = '1.7';
/** A version given without its patch number means the newest patch. */
const NEWEST_PATCH = 999;

/** Accepts the findings of one rule, everywhere or on some objects. */
export interface Suppression {
  /** The rule's id. */
  readonly rule: string;
  /** Why the finding is acceptable. */
  readonly reason: string;
  /** Only on objects of this kind. @default - any kind */
  readonly kind?: string;
  /** Only on objects of this name. @default - any name */
  readonly name?: string;
  /** Only in this namespace. @default - any namespace */
  readonly namespace?: string;
}

/** What the manifests do not show of the cluster, and how strict to be. */
export interface CheckOptions {
  /** The KubeRay release that will run the objects, from `1.4` to `1.7`. @default '1.7' */
  readonly kuberayVersion?: string;
  /** Feature gates of KubeRay, Kueue, JobSet and Kubernetes. @default - each project's own defaults */
  readonly featureGates?: Readonly<Record<string, boolean>>;
  /** Whether the API server runs the ExtendedResourceToleration plugin, as on GKE, EKS and AKS. @default false */
  readonly extendedResourceToleration?: boolean;
  /** Another severity for a rule, or `off`. @default - each rule's own */
  readonly rules?: Readonly<Record<string, Severity | 'off'>>;
  /** Findings to accept. @default - none */
  readonly suppressions?: readonly Suppression[];
}

/** The cluster that the objects are meant for, as rules ask about it. */
export interface Target {
  /** As the user gave it, for messages. */
  readonly kuberayVersion: string;
  readonly kuberayAtLeast: (version: string) => boolean;
  readonly gateIsOn: (gate: FeatureGate) => boolean;
  readonly extendedResourceToleration: boolean;
}

/** Throws if the options name a version or a gate that is not known. */
export function resolveTarget(options: CheckOptions): Target {
  const { kuberayVersion = NEWEST_KUBERAY, featureGates = {}, extendedResourceToleration = false } = options;
  const [, minor, patch = NEWEST_PATCH] = /^v?(\d+\.\d+)(?:\.(\d+))?$/.exec(kuberayVersion) ?? [];
  if (!KUBERAY_VERSIONS.some((known) => known === minor)) {
    throw new Error(`KubeRay \`${kuberayVersion}\` is not a supported target; use ${listed(KUBERAY_VERSIONS, 'or')}`);
  }
  const unknownGate = Object.keys(featureGates).find((gate) => !Object.hasOwn(FEATURE_GATES, gate));
  if (unknownGate !== undefined) {
    const known = Object.keys(FEATURE_GATES);
    const help = didYouMean(unknownGate, known) ?? `the gates that change a verdict are ${known.join(', ')}`;
    throw new Error(`the feature gate \`${unknownGate}\` is not known; ${help}`);
  }

  const kuberayAtLeast = (version: string): boolean => isAtLeast(`${minor}.${patch}`, version);
  const gateIsOn = (gate: FeatureGate): boolean => {
    const setting = entryOf(featureGates, gate) ?? FEATURE_GATES[gate];
    return typeof setting === 'boolean' ? setting : kuberayAtLeast(setting);
  };
  return { kuberayVersion, kuberayAtLeast, gateIsOn, extendedResourceToleration };
}
