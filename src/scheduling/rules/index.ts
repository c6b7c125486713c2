import { inventoryRules } from './inventory';
import { kuberayRules } from './kuberay';
import { kueueRules } from './kueue';
import { placementRules } from './placement';
import { podsRules } from './pods';
import { rayRules } from './ray';
import type { Rule } from './rule';
import { schemaRules } from './schema';
import { settingsRules } from './settings';
import { topologyRules } from './topology';
import { workloadsRules } from './workloads';

/** Every built-in rule, under the heading that the rule reference gives it. */
export const RULES_BY_AREA: Readonly<Record<string, readonly Rule[]>> = {
  Schema: schemaRules,
  Inventory: inventoryRules,
  KubeRay: kuberayRules,
  'Other workloads': workloadsRules,
  Pods: podsRules,
  Kueue: kueueRules,
  Topology: topologyRules,
  Placement: placementRules,
  Ray: rayRules,
  Settings: settingsRules,
};

export const RULES: readonly Rule[] = Object.values(RULES_BY_AREA).flat();
