import { ApiObject } from 'cdk8s';
import type { IConstruct } from 'constructs';
import type { KubernetesObject } from '../../scheduling/model/manifest';
import { cached, memoize } from '../../scheduling/model/memoize';
import { keepingRefusals } from './lazily';
import { withConstructOrigin } from './origins';

const openPasses = new WeakMap<IConstruct, RenderPass>();

/**
 * One look at an App, in which each object is rendered at most once. It ends with the call that opened it, so an
 * index that is memoized on it never misses a later edit.
 */
export class RenderPass {
  /** Runs `work` in the App's open pass, or in a new one. */
  static run<T>(construct: IConstruct, work: (pass: RenderPass) => T): T {
    const { root } = construct.node;
    const open = openPasses.get(root);
    if (open) return work(open);
    const pass = new RenderPass(root.node.findAll());
    openPasses.set(root, pass);
    try {
      return work(pass);
    } finally {
      openPasses.delete(root);
    }
  }

  readonly apiObjects: readonly ApiObject[];
  private readonly rendered = new Map<ApiObject, KubernetesObject>();

  private constructor(readonly constructs: readonly IConstruct[]) {
    this.apiObjects = constructs.filter((construct): construct is ApiObject => ApiObject.isApiObject(construct));
  }

  /** The final object: resolved and patched. */
  render(apiObject: ApiObject): KubernetesObject {
    return cached(this.rendered, apiObject, () =>
      withConstructOrigin(
        keepingRefusals(() => apiObject.toJson() as KubernetesObject),
        apiObject,
      ),
    );
  }
}

/** Works a value out once in each pass over the construct's App, and afresh outside one. */
export function oncePerPass<T>(construct: IConstruct, produce: () => T): () => T {
  const inPass = memoize<RenderPass, [], T>(produce);
  return () => {
    const pass = openPasses.get(construct.node.root);
    return pass ? inPass(pass) : produce();
  };
}
