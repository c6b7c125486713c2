import type { Rule } from '../rule';
import { invalidNodePool } from './invalid-node-pool';

export const inventoryRules: readonly Rule[] = [invalidNodePool];
