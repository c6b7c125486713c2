import type { IConstruct } from 'constructs';
import type { RayCluster } from '../../imports/types';
import { RenderPass } from '../synth/render-pass';

/** An entry of an Argo CD Application's `ignoreDifferences`. */
export interface ArgoIgnoreDifference {
  /** The object's API group. */
  readonly group: string;
  /** Its kind. */
  readonly kind: string;
  /** Its name. */
  readonly name: string;
  /** Its namespace. @default - any */
  readonly namespace?: string;
  /** The fields to leave alone. */
  readonly jqPathExpressions: string[];
}

/**
 * The fields that Ray's autoscaler writes, for each autoscaling RayCluster that is in the scope by now. The Application
 * also needs the sync option `RespectIgnoreDifferences=true`.
 */
export function argoIgnoreDifferences(scope: IConstruct): ArgoIgnoreDifference[] {
  const clusters = RenderPass.run(scope, (pass) =>
    pass.apiObjects
      .filter(({ kind, node }) => kind === 'RayCluster' && node.scopes.includes(scope))
      .map((each) => pass.render(each) as unknown as RayCluster),
  );
  return clusters
    .filter(({ spec }) => spec?.enableInTreeAutoscaling)
    .map(({ metadata: { name = '', namespace } }) => ({
      group: 'ray.io',
      kind: 'RayCluster',
      name,
      ...(namespace !== undefined && { namespace }),
      jqPathExpressions: ['.spec.workerGroupSpecs[].replicas', '.spec.workerGroupSpecs[].scaleStrategy'],
    }));
}
