import type { Rule } from '../rule';

export const kueueRules: readonly Rule[] = [];
