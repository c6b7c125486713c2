export { diff } from './changes';
export type { Change, Diff, ChangeEffect, FieldChange } from './changes/model';
export { check } from './check';
export {
  type CustomFinding,
  type CustomRule,
  type CustomRuleContext,
  type CustomRulePodSet,
  defineRule,
} from './custom-rules';
export type { KubernetesObject } from './model/manifest';
export type {
  Diagnostic,
  DomainFit,
  ObjectReference,
  PodSetFit,
  Report,
  Severity,
  SourceLocation,
  SuppressedDiagnostic,
  WorkloadFit,
} from './model/report';
export type { CheckOptions, Suppression } from './options';
export { status } from './status';
export type { GroupStatus, ServiceEndpoint, WorkloadState, StatusReport, WorkloadStatus } from './status/model';
export { plan } from './plan';
export type {
  AutoscalerPlan,
  DemandPlan,
  FlavorPlan,
  NodeContents,
  Plan,
  PodSetPlan,
  PoolPlan,
  PoolUse,
  QueuePlan,
  ResourceUse,
  WorkloadPlan,
} from './plan/model';
