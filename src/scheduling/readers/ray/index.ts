import type { Reader } from '../reader';

export const rayReaders: readonly Reader[] = [];
