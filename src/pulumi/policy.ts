import { formatDiagnostic } from '../report/text';
import { check } from '../scheduling/check';
import { isMapping } from '../scheduling/model/mapping';
import { groupBy } from '../scheduling/model/memoize';
import { withOrigin } from '../scheduling/model/origin';
import type { Severity } from '../scheduling/model/report';
import { placeholder } from '../scheduling/model/unresolved';
import type { CheckOptions } from '../scheduling/options';
import { validOptions } from '../scheduling/valid-options';

/** Options of `stackPolicy`: those of the checker, and these. */
export interface StackPolicyOptions extends CheckOptions {
  /** What the cluster has beside the stack: Nodes, `rayfit/v1` NodePools, queues. @default - nothing */
  readonly clusterObjects?: readonly object[];
  /** The findings to report. A policy has one level, so errors and warnings take one each. @default 'error' */
  readonly severity?: Severity;
  /** What a finding does to an update. @default - `mandatory` for errors, and `advisory` for warnings */
  readonly enforcementLevel?: 'advisory' | 'mandatory' | 'disabled';
}

/** The part of CrossGuard's `PolicyResource` that the policy reads. */
export interface StackResource {
  /** Pulumi's type token, such as `kubernetes:core/v1:Pod`. */
  readonly type: string;
  /** What a violation is reported on. */
  readonly urn: string;
  /** The resource's state. */
  readonly props: Readonly<Record<string, unknown>>;
  /** Tells one cluster from another. @default - one cluster for all that have none */
  readonly provider?: { readonly urn: string };
}

/** A `StackValidationPolicy`, declared here so that only a policy pack needs `@pulumi/policy`. */
export interface StackPolicy {
  /** `rayfit-errors` or `rayfit-warnings`. */
  readonly name: string;
  /** What Pulumi prints above its violations. */
  readonly description: string;
  /** What a violation does to an update. */
  readonly enforcementLevel: 'advisory' | 'mandatory' | 'disabled';
  /** Checks the resources, and reports each finding as a violation. */
  readonly validateStack: (
    args: { readonly resources: readonly StackResource[] },
    reportViolation: (message: string, urn?: string) => void,
  ) => void;
}

/** What CrossGuard puts for an unknown boolean, number, string, list, asset, archive and object. */
const UNKNOWNS = new Set<unknown>([
  '1c4a061d-8072-4f0a-a4cb-0ff528b18fe7',
  '3eeb2bf0-c639-47a8-9e75-3b44932eb421',
  '04da6b54-80e4-46f7-96ec-b56ff0331ba9',
  '6a19a0b0-7e62-4c92-b797-7f8e31da9cc2',
  '030794c1-ac77-496b-92df-f27374a8bd58',
  'e48ece36-62e2-4504-bad9-02848725956a',
  'dd056dcd-154b-4c76-9bd3-c8f88648b5ff',
]);

/** A CrossGuard policy that checks the Kubernetes resources of any stack, as one set for each provider. */
export function stackPolicy(options: StackPolicyOptions = {}): StackPolicy {
  const { clusterObjects = [], severity = 'error', enforcementLevel, ...checkOptions } = options;
  if (!['error', 'warning'].includes(severity)) throw new TypeError('`severity` must be `error` or `warning`');
  const valid = validOptions(checkOptions);
  return {
    name: `rayfit-${severity}s`,
    description: severity === 'error' ? 'Every pod has somewhere to run.' : 'Workloads run as they were meant to.',
    enforcementLevel: enforcementLevel ?? (severity === 'error' ? 'mandatory' : 'advisory'),
    validateStack: ({ resources }, reportViolation) => {
      for (const group of groupBy(resources.filter(isWholeObject), ({ provider }) => provider?.urn).values()) {
        const report = check([...clusterObjects, ...objectsOf(group)], valid);
        for (const { construct: urn, ...finding } of report.diagnostics) {
          if (finding.severity === severity) reportViolation(formatDiagnostic(finding), urn);
        }
      }
    },
  };
}

/** A patch holds only some fields, a list's items are resources too, and Helm and YAML types are no objects. */
function isWholeObject({ type }: StackResource): boolean {
  return /^kubernetes:(?!helm\.sh\/|yaml\/|kustomize\/)[^:]+\/[^:]+:\w+$/.test(type) && !/(Patch|List)$/.test(type);
}

function objectsOf(resources: readonly StackResource[]): object[] {
  let unknowns = 0;
  const plain = (value: unknown): unknown => {
    if (UNKNOWNS.has(value)) return placeholder(unknowns++);
    if (typeof value !== 'object' || value === null) return value;
    // CrossGuard's proxy throws when an unknown value is read, but gives its descriptor.
    const entries = Object.keys(value).map(
      (key) => [key, plain(Object.getOwnPropertyDescriptor(value, key)?.value)] as const,
    );
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
  return resources.map(({ type, urn, props }) => {
    const state = plain(props) as Record<string, unknown>;
    // A stack policy is given outputs, which operators have edited. The provider keeps the inputs among them.
    const written = isMapping(state.__inputs) && 'metadata' in state.__inputs ? state.__inputs : state;
    const fields = Object.entries(written).filter(([key]) => !key.startsWith('__') && key !== 'status');
    const [, apiVersion = '', kind] = type.split(':');
    const object = { ...Object.fromEntries(fields), apiVersion: apiVersion.replace(/^core\//, ''), kind };
    return withOrigin(object, () => ({ construct: urn }));
  });
}
