import { basename } from 'node:path';

export const NO_OBJECTS = 'no Kubernetes object is there';

const KUSTOMIZATION = /^kustomization\.ya?ml$/i;
const SYNTH_INPUT = /(?:^|\.)rayfit\.ya?ml$/;
const OTHER_TOOLS =
  /^(?:(?:Chart|cdk8s|helmfile|\.rayfitrc|Pulumi(?:\..+)?|values(?:[-.].+)?|.+[-.]values)\.ya?ml|(?:package(?:-lock)?|tsconfig.*|.+\.schema)\.json)$/;

/** Whether a file is a `rayfit.yaml` or a `NAME.rayfit.yaml`, and holds no Kubernetes object. */
export function isConfig(file: string, text: string): boolean {
  return SYNTH_INPUT.test(basename(file)) && !isObject(text);
}

function isObject(text: string): boolean {
  return /^apiVersion:/m.test(text) && /^kind:/m.test(text);
}

/**
 * Why a file is not for `check`, if it is not. One that the user names is passed over only when its name says so too,
 * as happens with `*.yaml`: otherwise a missing `kind` must be reported.
 */
export function whyNotManifests(file: string, text: string, isNamed: boolean): string | undefined {
  const name = basename(file);
  if (KUSTOMIZATION.test(name)) return 'a kustomization is not built; pipe in the output of `kustomize build`';
  if (isConfig(file, text)) return 'this is input for `rayfit synth`; name it to have it rendered and checked';
  if (OTHER_TOOLS.test(name) && !isObject(text)) return NO_OBJECTS;
  return isNamed || mentionsObject(text) ? undefined : NO_OBJECTS;
}

function mentionsObject(text: string): boolean {
  const hasKey = (key: string): boolean => new RegExp(`\\b${key}["']?\\s*:`, 'i').test(text);
  return hasKey('apiVersion') || (hasKey('kind') && hasKey('metadata'));
}
