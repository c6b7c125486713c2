import type { KarpenterNodePool } from '../../imports/types';
import { HOSTNAME_LABEL, type Requirement } from '../model/labels';
import type { Manifest } from '../model/manifest';
import type { NodeGroup } from '../model/node-group';
import { wholeUnits } from '../model/quantity';
import { NO_RESOURCES, parseResources } from '../model/resources';
import { platformLabel, PROVIDER_FACTS } from './providers';

/** A Karpenter NodePool holds no sizes, so only its labels, taints and limits can be judged. */
export function karpenterGroup(manifest: Manifest<KarpenterNodePool>): NodeGroup {
  const spec = manifest.root.get('spec');
  const template = spec.get('template');
  const requirements = template.value?.spec.requirements ?? [];
  const limits = new Map(parseResources(spec.value?.limits));
  const nodeLimit = limits.get('nodes');
  limits.delete('nodes');

  const openLabel = (key: string): Requirement[] | undefined => {
    if (key === HOSTNAME_LABEL) return [{ key, operator: 'Exists' }];
    const known = requirements.filter((requirement) => requirement.key === key);
    return known.length > 0 ? known : platformLabel(key, 'karpenter');
  };
  return {
    name: manifest.name,
    description: `Karpenter pool \`${manifest.name}\``,
    manifest,
    count: Math.min(
      spec.value?.replicas ?? Infinity,
      nodeLimit === undefined ? Infinity : Number(wholeUnits(nodeLimit)),
    ),
    labels: { ...template.value?.metadata?.labels, [PROVIDER_FACTS.karpenter.poolLabel]: manifest.name },
    openLabel,
    taints: template.value?.spec.taints ?? [],
    taintsField: template.get('spec').get('taints'),
    allocatable: NO_RESOURCES,
    mayOffer: () => true,
    limits,
    ready: true,
  };
}
