import type { Rule } from '../rule';

export const podsRules: readonly Rule[] = [];
