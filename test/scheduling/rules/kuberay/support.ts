import type { CheckOptions } from '../../../../src/scheduling';
import { errorRules, findingsOf } from '../../../support/findings';

type Objects = object | object[];
/** What is wrong, the objects, how the path of the one finding ends, and the options. */
type Fault = [string, Objects, string, CheckOptions?];
type Fine = [string, Objects, CheckOptions?];

/** Each fault gives one finding of the rule, at that path. Each fine case gives none, and no error at all. */
export function describeRule(rule: string, severity: string, faults: Fault[], fine: Fine[] = []) {
  describe(`${rule} as ${severity}`, () => {
    for (const [title, objects, ending, options] of faults) {
      test(`reports ${title}`, () => {
        const found = findingsOf(rule, [objects].flat(), options);
        expect(found.map((each) => [each.severity, each.path.slice(-ending.length)])).toEqual([[severity, ending]]);
      });
    }
    for (const [title, objects, options] of fine) {
      test(`accepts ${title}`, () => {
        expect(findingsOf(rule, [objects].flat(), options)).toEqual([]);
        expect(errorRules([objects].flat(), options)).toEqual([]);
      });
    }
  });
}

export const on = (kuberayVersion: string) => ({ kuberayVersion });
export const gate = (name: string, isOn = true) => ({ featureGates: { [name]: isOn } });
export const env = (name: string, value = 'x') => ({ container: { env: [{ name, value }] } });
export const params = (rayStartParams: object) => ({ group: { rayStartParams } });
export const ports = (byName: Record<string, number>) => ({
  container: { ports: Object.entries(byName).map(([name, containerPort]) => ({ name, containerPort })) },
});

export const AUTOSCALING = { enableInTreeAutoscaling: true };
export const V2 = { ...AUTOSCALING, autoscalerOptions: { version: 'v2' } };
export const SELECTED = {
  clusterSelector: { 'ray.io/cluster': 'demo' },
  rayClusterSpec: undefined,
  shutdownAfterJobFinishes: undefined,
};
