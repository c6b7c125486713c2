import { Lazy } from 'cdk8s';

/** A value of an ApiObject that is worked out each time that the object is rendered, so that later changes count. */
export function lazily<T>(produce: () => T): NonNullable<T> {
  return Lazy.any({ produce }) as NonNullable<T>;
}
