import { Lazy } from 'cdk8s';
import { PropsError } from '../props/props-error';

let latestRefusal: PropsError | undefined;

/** A value of an ApiObject that is worked out each time that the object is rendered, so that later changes count. */
export function lazily<T>(work: () => T): NonNullable<T> {
  const produce = (): T => {
    try {
      return work();
    } catch (error) {
      if (error instanceof PropsError) latestRefusal = error;
      throw error;
    }
  };
  return Lazy.any({ produce }) as NonNullable<T>;
}

/** Lets a lazy value's `PropsError` out as it is. cdk8s would keep only its text, within an error of its own. */
export function keepingRefusals<T>(render: () => T): T {
  try {
    return render();
  } catch (error) {
    throw latestRefusal && String(error).includes(latestRefusal.message) ? latestRefusal : error;
  }
}
