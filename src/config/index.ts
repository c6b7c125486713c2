export { ManifestError } from '../manifests/error';
export { ConfigError } from './faults';
export { formatManifests } from './output';
export { OverrideError, parseOverride } from './overrides';
export { renderConfig, type RenderedConfig } from './render';
