import type { Rule } from '../rule';

export const settingsRules: readonly Rule[] = [];
