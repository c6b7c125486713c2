import './peers';

export { Manifests, type ManifestsArgs } from './manifests';
export { fromOutput } from './outputs';
export { type StackPolicy, stackPolicy, type StackPolicyOptions, type StackResource } from './policy';
export type { ObjectResource } from './resource';
