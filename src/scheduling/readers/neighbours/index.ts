import type { Reader } from '../reader';

export const neighbourReaders: readonly Reader[] = [];
