import type { Rule } from '../rule';
import { invalidNode } from './invalid-node';
import { invalidNodePool } from './invalid-node-pool';

export const inventoryRules: readonly Rule[] = [invalidNodePool, invalidNode];
