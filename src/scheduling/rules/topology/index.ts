import type { Rule } from '../rule';

export const topologyRules: readonly Rule[] = [];
