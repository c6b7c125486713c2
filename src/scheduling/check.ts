import { type Analysis, analyze, attempt } from './analysis';
import { refusedFit, workloadFit } from './fit';
import { describeObject, type Manifest } from './model/manifest';
import { groupBy } from './model/memoize';
import type { Report, WorkloadFit } from './model/report';
import type { CheckOptions } from './options';
import { WORKLOAD_KINDS, workloadsOf } from './readers';

/**
 * Checks plain Kubernetes objects as one set: workloads against the queues, policies and nodes beside them.
 * It throws on bad options, and never on content.
 */
export function check(objects: readonly unknown[], options: CheckOptions = {}): Report {
  return reportOn(analyze(objects, options));
}

export function reportOn(analysis: Analysis): Report {
  const { scope, ledger, failures } = analysis;
  const manifests = scope.inspections.map(({ manifest }) => manifest);
  const fits = fitsOf(analysis);
  const skipped = manifests.filter((manifest) => manifest.type === undefined && !ledger.hasError(manifest));
  const unchecked = manifests
    .filter((manifest) => !fits.has(manifest))
    .flatMap((manifest) =>
      [...ledger.entryFor(manifest).unchecked].map((reason) => `${describeObject(manifest.reference)}: ${reason}`),
    );

  return {
    diagnostics: manifests.flatMap((manifest) => ledger.entryFor(manifest).diagnostics),
    workloads: manifests.flatMap((manifest) => fits.get(manifest) ?? []).map((fit) => doubted(fit, failures)),
    suppressed: manifests.flatMap((manifest) => ledger.entryFor(manifest).suppressed),
    unchecked: [...failures, ...unchecked],
    objects: {
      checked: manifests.length - skipped.length,
      skipped: Object.fromEntries([...groupBy(skipped, ({ kind }) => kind)].map(([kind, all]) => [kind, all.length])),
    },
  };
}

function fitsOf({ scope, ledger, failures }: Analysis): Map<Manifest, WorkloadFit> {
  const fits = new Map(scope.refused(...WORKLOAD_KINDS).map((manifest) => [manifest, refusedFit(manifest, ledger)]));
  for (const workload of attempt('reading the workloads', failures, () => workloadsOf(scope)) ?? []) {
    const { manifest } = workload;
    const part = `the verdict on ${describeObject(manifest.reference)}`;
    fits.set(
      manifest,
      attempt(part, failures, () => workloadFit(workload, scope, ledger)) ?? refusedFit(manifest, ledger),
    );
  }
  return fits;
}

/** Nothing is known to fit once a part of the check has failed. */
function doubted(fit: WorkloadFit, failures: readonly string[]): WorkloadFit {
  if (failures.length === 0 || fit.verdict === 'never') return fit;
  return {
    ...fit,
    verdict: 'unknown',
    unchecked: [...fit.unchecked, 'a part of the check stopped on an internal error'],
  };
}
