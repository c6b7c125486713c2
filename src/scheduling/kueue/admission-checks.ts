import type { AdmissionCheck, ClusterQueue } from '../../imports/types';
import type { Field } from '../model/field';
import type { Finding } from '../model/finding';
import type { Manifest } from '../model/manifest';
import type { Scope } from '../scope';
import { type Cause, doubtAboutMissing, namesOf, type Obstacle, referenceHelp } from './cause';
import { MULTIKUEUE_CONTROLLER, PROVISIONING_CONTROLLER } from './cluster-queue';
import { type CheckReference, checkReferencesOf, flavorNamesOf, quotaHolderOf } from './queue-objects';

function checksRunBy(controller: string, queue: Manifest<ClusterQueue>, scope: Scope): CheckReference[] {
  const checks = new Map(checkReferencesOf(queue).map((check) => [check.name.value, check]));
  return [...checks.values()].filter(
    ({ name }) => scope.find('AdmissionCheck', name.value)?.body.spec?.controllerName === controller,
  );
}

export function usesMultiKueue(queue: Manifest<ClusterQueue>, scope: Scope): boolean {
  return checksRunBy(MULTIKUEUE_CONTROLLER, queue, scope).length > 0;
}

/** What makes a ClusterQueue inactive on account of its admission checks. */
export function admissionCheckObstacles(queue: Manifest<ClusterQueue>, scope: Scope): Obstacle[] {
  const own = checkReferencesOf(queue).flatMap(({ name }) => {
    const check = scope.find('AdmissionCheck', name.value);
    return check ? (inactiveCheck(check, scope) ?? []) : missingCheck(name, scope);
  });
  const conflict = multiKueueConflict(queue, scope);
  return conflict ? [...own, { rule: 'conflicting-admission-checks', finding: conflict }] : own;
}

function missingCheck(at: Field<string>, scope: Scope): Obstacle {
  return (
    doubtAboutMissing(scope, 'AdmissionCheck', at.value) ?? {
      rule: 'missing-admission-check',
      finding: {
        at,
        message: `ClusterQueue \`${at.manifest.name}\` is inactive: the AdmissionCheck \`${at.value}\` does not exist`,
        help: referenceHelp(at.value, namesOf(scope, 'AdmissionCheck'), 'add the AdmissionCheck'),
      },
    }
  );
}

/** Only the check's controller says whether it is active, so only its word is proof. */
function inactiveCheck(check: Manifest<AdmissionCheck>, scope: Scope): Cause | undefined {
  const fault = reportedInactive(check) ?? missingConfig(check, scope);
  const notes = ['a ClusterQueue admits nothing while one of its checks is inactive'];
  return fault && { rule: 'inactive-admission-check', finding: { ...fault, notes } };
}

function reportedInactive({ root, name }: Manifest<AdmissionCheck>): Finding | undefined {
  const conditions = root.get('status').get('conditions').items();
  const at = conditions.find(({ value }) => value.type === 'Active' && value.status === 'False');
  const help = `see why with \`kubectl describe admissioncheck ${name}\``;
  return at && { at, message: `the status of AdmissionCheck \`${name}\` says that it is not active`, help };
}

function missingConfig({ root, body, name }: Manifest<AdmissionCheck>, scope: Scope): Finding | undefined {
  if (body.spec?.controllerName !== PROVISIONING_CONTROLLER) return undefined;
  const kind = 'ProvisioningRequestConfig';
  const config = body.spec.parameters?.kind === kind ? body.spec.parameters.name : undefined;
  if (config !== undefined && (scope.find(kind, config) ?? doubtAboutMissing(scope, kind, config))) return undefined;
  return {
    at: root.get('spec').get('parameters'),
    message: `AdmissionCheck \`${name}\` needs a ${kind}, and ${config ? `\`${config}\` is not in view` : 'names none'}`,
    help: `add a ${kind}, and name it in \`parameters\``,
    unproven: true,
  };
}

function multiKueueConflict(queue: Manifest<ClusterQueue>, scope: Scope): Finding | undefined {
  const [first, second] = checksRunBy(MULTIKUEUE_CONTROLLER, queue, scope);
  if (first === undefined) return undefined;
  const conflict = (at: Field, fault: string, help: string): Finding => ({
    at,
    message: `ClusterQueue \`${queue.name}\` is inactive: ${fault}`,
    help,
  });
  if (second) return conflict(second.name, 'it has two MultiKueue checks', 'keep one of them');

  const [provisioning] = checksRunBy(PROVISIONING_CONTROLLER, queue, scope);
  if (provisioning) {
    const help = 'move the provisioning check to the queues of the worker clusters';
    return conflict(provisioning.name, 'it has a provisioning check beside a MultiKueue check', help);
  }
  const chosen = new Set(first.onFlavors.map(({ value }) => value));
  if (chosen.size === 0 || flavorNamesOf(quotaHolderOf(queue)).every(({ value }) => chosen.has(value)))
    return undefined;
  return conflict(first.name, 'its MultiKueue check applies to only some of its flavors', 'remove `onFlavors`');
}
