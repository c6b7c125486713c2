export interface Condition {
  readonly type: string;
  readonly status: string;
  readonly reason?: string;
  readonly message?: string;
}

/** Enough to find an object. One with no namespace is in `default`, if its kind has namespaces. */
export interface Reference {
  readonly apiVersion: string;
  readonly kind: string;
  readonly metadata?: { readonly name?: string; readonly namespace?: string };
}

/** For writing an object out in full. */
export interface Manifest extends Reference {
  readonly metadata: Reference['metadata'] & Readonly<Record<string, unknown>>;
  readonly [field: string]: unknown;
}

/** An object as the API server returns it. */
export interface LiveObject<Spec = Record<string, unknown>, Status = Record<string, unknown>> extends Reference {
  readonly metadata: {
    readonly name: string;
    readonly namespace?: string;
    readonly uid: string;
    readonly labels?: Readonly<Record<string, string>>;
    readonly annotations?: Readonly<Record<string, string>>;
    readonly ownerReferences?: readonly { readonly uid: string }[];
    readonly finalizers?: readonly string[];
    readonly deletionTimestamp?: string;
  };
  readonly spec?: Spec;
  readonly status?: Status & { readonly conditions?: readonly Condition[] };
}

export type Pod = LiveObject<
  {
    readonly nodeName?: string;
    readonly containers: readonly { readonly name: string; readonly image?: string }[];
  },
  { readonly phase?: string }
>;

export function condition(object: LiveObject<unknown, unknown>, type: string): Condition | undefined {
  return object.status?.conditions?.find((each) => each.type === type);
}

export function reference(apiVersion: string, kind: string, name: string, namespace?: string): Reference {
  return { apiVersion, kind, metadata: { name, namespace } };
}
