import type { CustomRule } from './custom-rules';
import { FEATURE_GATES, type FeatureGate } from './feature-gates';
import { entryOf } from './model/labels';
import type { Severity } from './model/report';
import { isAtLeast } from './model/versions';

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
  /** Whether the cluster can add nodes that are not described. A missing fit is then a warning. @default false */
  readonly partialInventory?: boolean;
  /** Another severity for a rule, or `off`. @default - each rule's own */
  readonly rules?: Readonly<Record<string, Severity | 'off'>>;
  /** Findings to accept. @default - none */
  readonly suppressions?: readonly Suppression[];
  /** Rules of your own, to run after the built-in ones. @default - none */
  readonly customRules?: readonly CustomRule[];
}

/** The cluster that the objects are meant for, as rules ask about it. */
export interface Target {
  /** As the user gave it, for messages. */
  readonly kuberayVersion: string;
  readonly kuberayAtLeast: (version: string) => boolean;
  readonly gateIsOn: (gate: FeatureGate) => boolean;
  readonly extendedResourceToleration: boolean;
  readonly partialInventory: boolean;
  /** The rules that a suppression can name. */
  readonly ruleIds: readonly string[];
}

/** `1.5`, `1.5.1` or `v1.5.1` as a full version, if that release is a supported target. */
export function parseKuberayVersion(text: string): string | undefined {
  const [, minor, patch = NEWEST_PATCH] = /^v?(\d+\.\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  return KUBERAY_VERSIONS.some((known) => known === minor) ? `${minor}.${patch}` : undefined;
}

/** The options must have passed `validOptions`. */
export function resolveTarget(options: CheckOptions, ruleIds: readonly string[] = []): Target {
  const { kuberayVersion = NEWEST_KUBERAY, featureGates = {}, extendedResourceToleration = false } = options;
  const fullVersion = parseKuberayVersion(kuberayVersion);
  const kuberayAtLeast = (version: string): boolean => isAtLeast(fullVersion, version);
  const gateIsOn = (gate: FeatureGate): boolean => {
    const setting = entryOf(featureGates, gate) ?? FEATURE_GATES[gate];
    return typeof setting === 'boolean' ? setting : kuberayAtLeast(setting);
  };
  const { partialInventory = false } = options;
  return { kuberayVersion, kuberayAtLeast, gateIsOn, extendedResourceToleration, partialInventory, ruleIds };
}
