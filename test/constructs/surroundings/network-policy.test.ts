import type { App } from 'cdk8s';
import { checkApp, type NetworkPolicyOptions } from '../../../src';
import { refusal, rulesBrokenBy } from '../../support/constructs';
import { appWith, objectsOf, reaches } from '../../support/surroundings';

const OPERATOR = { namespace: 'kuberay', labels: { 'app.kubernetes.io/component': 'kuberay-operator' } };
const PROMETHEUS = { namespace: 'monitoring', labels: { 'app.kubernetes.io/name': 'prometheus' } };
const PORTS = [22, 6379, 8000, 8080, 8265, 8888, 9000, 10001, 44217, 44227];

const openTo = (app: App, pod: Parameters<typeof reaches>[1]) => {
  const [policy] = objectsOf(app, 'NetworkPolicy');
  return PORTS.filter((port) => reaches(policy, pod, port));
};

test('lets in the Ray pods, the operator and Prometheus, each as far as it needs, and nobody else', () => {
  const app = appWith({ networkPolicy: true });
  const [{ metadata, spec }] = objectsOf(app, 'NetworkPolicy');
  expect(metadata).toEqual({ name: 'demo', namespace: 'ml' });
  expect(spec.policyTypes).toEqual(['Ingress']);
  const labels = spec.podSelector.matchLabels;
  expect(openTo(app, { namespace: 'ml', labels })).toEqual(PORTS);
  expect(openTo(app, OPERATOR)).toEqual([8265]);
  expect(openTo(app, PROMETHEUS)).toEqual([8080, 44217, 44227]);
  expect(openTo(app, { namespace: 'ml', labels: { app: 'other' } })).toEqual([]);
  expect(openTo(app, { namespace: 'other', labels })).toEqual([]);
  expect(rulesBrokenBy(app)).toEqual([]);
});

test('lets in named peers, on their ports', () => {
  const allow = [
    { namespace: 'apps' },
    { podLabels: { app: 'ide' }, ports: ['jupyter', 9000] },
    { cidr: '10.0.0.0/16' },
  ];
  const app = appWith({ head: { jupyter: { secret: 'dev' } }, networkPolicy: { allow } });
  expect(openTo(app, { namespace: 'apps', labels: {} })).toEqual([8000, 8265, 10001]);
  expect(openTo(app, { namespace: 'ml', labels: { app: 'ide' } })).toEqual([8888, 9000]);
  expect(openTo(app, { namespace: 'other', labels: { app: 'ide' } })).toEqual([]);
  expect(objectsOf(app, 'NetworkPolicy')[0].spec.ingress.at(-1).from).toEqual([{ ipBlock: { cidr: '10.0.0.0/16' } }]);
});

test('narrows the operator to one namespace, and follows a moved dashboard', () => {
  const networkPolicy = { operator: { namespace: 'kuberay' } };
  const app = appWith({ head: { rayStartParams: { 'dashboard-port': 9000 } }, networkPolicy });
  expect(openTo(app, OPERATOR)).toEqual([9000]);
  expect(openTo(app, { ...OPERATOR, namespace: 'other' })).toEqual([]);
});

test('does not shut out the ingress controller in silence', () => {
  const app = appWith({ networkPolicy: true, dashboardIngress: { host: 'ray.example.com' } });
  expect(refusal(() => checkApp(app)).message).toContain('would shut out the ingress controller');
});

test.each<[NetworkPolicyOptions, string]>([
  [{ allow: [{}] }, 'names nobody'],
  [{ allow: [{ namespace: 'a', cidr: '10.0.0.0/8' }] }, 'conflicts with `namespace`'],
  [{ allow: [{ cidr: '10.0.0.1' }] }, 'range of addresses'],
  [{ allow: [{ namespace: 'a', ports: ['dashbord'] }] }, '`dashboard`'],
  [{ allow: [{ namespace: 'a', ports: ['jupyter'] }] }, 'no such port'],
  [{ allow: [{ namespace: 'a', ports: [] }] }, 'at least 1'],
])('refuses %j', (networkPolicy, message) => {
  expect(refusal(() => checkApp(appWith({ networkPolicy }))).message).toContain(message);
});
