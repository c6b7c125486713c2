import type { Manifest } from '../model/manifest';
import { eventText, type Family, subjectOf } from './family';
import { conditionOf, isOutdated, numberOf, type Reading, stuck, textOf, waiting, withDetail } from './reading';

const REFUSAL_EVENT = /^InvalidRay\w+(?:Spec|Metadata)$/;
const HEADLINE = 'KubeRay refuses the object';

/** @param isInvalid Whether rayfit itself finds a reason for the operator to refuse the object. */
export function failedValidation(family: Family, isInvalid: (manifest: Manifest) => boolean): Reading | undefined {
  const { manifest, clusters } = family;
  const { root } = manifest;
  if (textOf(root, 'status.jobDeploymentStatus') === 'ValidationFailed') {
    return stuck('failed-validation', withDetail(HEADLINE, textOf(root, 'status.message')));
  }
  if (manifest.is('RayService')) {
    const refusal = refusedService(family, isInvalid);
    if (refusal) return refusal;
  }
  const silent = manifest.is('RayCronJob') ? [manifest] : clusters;
  return silent.map((subject) => refusalEvent(subject, family, isInvalid)).find(Boolean);
}

/** The condition does not say which spec it is about, and a service that was mended keeps it until it first serves. */
function refusedService(
  { manifest, clusters }: Family,
  isInvalid: (manifest: Manifest) => boolean,
): Reading | undefined {
  const ready = conditionOf(manifest, 'Ready');
  if (textOf(ready, 'reason') !== 'ValidationFailed') return undefined;
  const message = withDetail(HEADLINE, textOf(ready, 'message'));
  if (!wasEdited(manifest) || isInvalid(manifest)) return stuck('failed-validation', message);
  const isStarting = clusters.length > 0 && textOf(manifest.root, 'status.activeServiceStatus.rayClusterName') === '';
  return isStarting ? undefined : waiting('failed-validation', message);
}

function wasEdited({ root }: Manifest): boolean {
  return (numberOf(root, 'metadata.generation') ?? 1) > 1;
}

/** An event is the only sign for a RayCluster or a RayCronJob, and it lasts for an hour after the fault is mended. */
function refusalEvent(
  subject: Manifest,
  family: Family,
  isInvalid: (manifest: Manifest) => boolean,
): Reading | undefined {
  const { root } = subject;
  const event = family.eventsOf(subject).findLast((each) => REFUSAL_EVENT.test(textOf(each, 'reason')));
  if (event === undefined) return undefined;
  const headline = subject === family.manifest ? HEADLINE : `KubeRay refuses its cluster \`${subject.name}\``;
  const message = withDetail(headline, eventText(event));

  const version = textOf(subjectOf(event), 'resourceVersion');
  const isOfThisVersion = version !== '' && version === textOf(root, 'metadata.resourceVersion');
  if (isOfThisVersion) return stuck('failed-validation', message);
  const status = root.at('status');
  const isTakenUp = Object.keys(status.value ?? {}).length > 0;
  if (isTakenUp && !isOutdated(status, subject)) return undefined;
  return isInvalid(subject) || !(wasEdited(subject) || isTakenUp) ? stuck('failed-validation', message) : undefined;
}
