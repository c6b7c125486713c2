import type { Kind } from '../model/kinds';
import { memoize } from '../model/memoize';
import type { Workload } from '../model/workload';
import type { Scope } from '../scope';
import type { Reader } from './reader';
import { neighbourReaders } from './neighbours';
import { rayReaders } from './ray';

const READERS: readonly Reader[] = [...rayReaders, ...neighbourReaders];

/** The kinds that get a verdict. */
export const WORKLOAD_KINDS: readonly Kind[] = READERS.flatMap((reader) => reader.kinds);

export const workloadsOf = memoize((scope: Scope): readonly Workload[] =>
  READERS.flatMap((reader) => reader.read(scope)),
);
