import type { Rule } from '../rule';

export const kuberayRules: readonly Rule[] = [];
