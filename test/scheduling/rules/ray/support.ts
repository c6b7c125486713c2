import type { CheckOptions } from '../../../../src/scheduling';
import { type GroupParts, rayCluster, type RayParts } from '../../../../src/scheduling/rules/examples';
import { rayRules } from '../../../../src/scheduling/rules/ray';
import { checked } from '../../../support/findings';

const IDS = new Set(rayRules.map(({ id }) => id));

export function rayFindings(objects: readonly unknown[], options?: CheckOptions) {
  const { diagnostics } = checked(objects, options);
  expect(diagnostics.filter(({ rule, severity }) => !IDS.has(rule) && severity === 'error')).toEqual([]);
  return diagnostics.filter(({ rule }) => IDS.has(rule));
}

/** All that the Ray rules say, as `error some-rule, warning another`. */
export function said(objects: readonly unknown[], options?: CheckOptions) {
  return rayFindings(objects, options)
    .map(({ severity, rule }) => `${severity} ${rule}`)
    .join(', ');
}

export const saidOf = (workers: GroupParts, rest: RayParts = {}) => said([rayCluster({ ...rest, workers })]);

/** A cluster whose head and workers all run one image. */
export function onImage(image: string, workers: GroupParts = {}, cluster = {}) {
  const rayVersion = /:(\d+\.\d+\.\d+)/.exec(image)?.[1];
  return rayCluster({
    cluster: { rayVersion, ...cluster },
    head: { container: { image } },
    workers: { ...workers, container: { ...workers.container, image } },
  });
}
