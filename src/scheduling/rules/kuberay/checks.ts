// What the KubeRay rules share: ways to visit each cluster, group or job, and to state conditions as a table.
import type { RayJobSpec } from '../../../imports/types';
import { declaredClustersOf, rayClustersOf, rayJobsOf, type RayClusterView } from '../../kuberay/cluster';
import type { Field } from '../../model/field';
import type { Finding } from '../../model/finding';
import { collect } from '../../model/memoize';
import type { Target } from '../../options';
import type { Rule } from '../rule';

type Check<Subject> = (subject: Subject, target: Target) => Iterable<Finding>;

/** Visits every cluster spec, as the operator's validation does, whether or not a cluster is made from it. */
export function eachClusterSpec(check: Check<RayClusterView>): Rule['check'] {
  return (scope) => collect(declaredClustersOf(scope), (cluster) => check(cluster, scope.target));
}

/** Visits every cluster that is made. */
export function eachCluster(check: Check<RayClusterView>): Rule['check'] {
  return (scope) => collect(rayClustersOf(scope), (cluster) => check(cluster, scope.target));
}

/** Visits the spec of every RayJob and the `jobTemplate` of every RayCronJob. */
export function eachJob(check: Check<Field<RayJobSpec>>): Rule['check'] {
  return (scope) => collect(rayJobsOf(scope), (job) => check(job, scope.target));
}

/** The field, unless it holds what Go takes for no value: nothing, an empty string, list or map, zero or false. */
export function nonEmpty<T>(field: Field<T>): Field<NonNullable<T>> | undefined {
  const { value } = field;
  return value && (typeof value !== 'object' || Object.keys(value).length > 0) ? field.present() : undefined;
}

/** The field, if it holds a number under `least`. */
export function below(field: Field<number | undefined>, least: number): Field | undefined {
  return field.value !== undefined && field.value < least ? field : undefined;
}

/** Makes findings warnings, where the operator lets them pass. */
export function unprovenIf(condition: boolean, findings: readonly Finding[]): Finding[] {
  return findings.map((finding) => ({ ...finding, unproven: condition }));
}
