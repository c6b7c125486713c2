import type { ServedKind } from './crds';
import { kindName } from './names';

const BASE = `import { ApiObject, type ApiObjectMetadata } from 'cdk8s';
import type { Construct } from 'constructs';
import type * as types from './types';

/** The fields of a kind, without those that its class supplies. */
export type KubeProps<Kind> = Omit<Kind, 'apiVersion' | 'kind' | 'metadata' | 'status'> & {
  readonly metadata?: ApiObjectMetadata;
};

/** An object of a kind that has no namespace. cdk8s would give it its Chart's. */
export class ClusterScopedObject extends ApiObject {
  override toJson(): unknown {
    const json = super.toJson() as { metadata?: { namespace?: string } };
    if (json.metadata?.namespace === this.chart.namespace) delete json.metadata?.namespace;
    return json;
  }
}
`;

/** A class for each kind. Props pass through as plain JSON, so no field is renamed or dropped. */
export function emitObjects(kinds: readonly ServedKind[]): string {
  return [BASE, ...kinds.map(emitClass)].join('\n');
}

function emitClass(served: ServedKind): string {
  const { apiVersion, kind, namespaced } = served;
  const name = kindName(served);
  return `/** A \`${apiVersion}\` ${kind}, rendered as given. */
export class Kube${name} extends ${namespaced ? 'ApiObject' : 'ClusterScopedObject'} {
  constructor(scope: Construct, id: string, props: KubeProps<types.${name}>) {
    super(scope, id, { ...props, apiVersion: '${apiVersion}', kind: '${kind}' });
  }
}
`;
}
