import type { Rule } from '../rule';
import { suppressionWithoutReason } from './suppression-without-reason';
import { unknownSuppressedRule } from './unknown-suppressed-rule';

export const settingsRules: readonly Rule[] = [unknownSuppressedRule, suppressionWithoutReason];
