export type { KubernetesObject } from '../scheduling/model/manifest';
export { type InputFault, ManifestError } from './error';
export { parseManifests } from './objects';
