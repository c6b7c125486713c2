import type { Rule } from '../rule';

export const rayRules: readonly Rule[] = [];
