import { refusal, rulesBrokenBy } from '../../support/constructs';
import { appWith, objectsOf } from '../../support/surroundings';

const host = 'ray.example.com';

test("leads the host to the dashboard's port, with its class and certificate", () => {
  const app = appWith({ dashboardIngress: { host, className: 'nginx', tlsSecret: { name: 'cert' } } });
  const [{ metadata, spec }] = objectsOf(app, 'Ingress');
  expect(metadata).toEqual({ name: 'demo-dashboard', namespace: 'ml' });
  const backend = { service: { name: 'demo-head-svc', port: { number: 8265 } } };
  expect(spec).toEqual({
    ingressClassName: 'nginx',
    rules: [{ host, http: { paths: [{ path: '/', pathType: 'Prefix', backend }] } }],
    tls: [{ hosts: [host], secretName: 'cert' }],
  });
  expect(rulesBrokenBy(app)).toEqual([]);
});

test('is reported without a token, unless the controller asks for a login', () => {
  const annotations = { 'nginx.ingress.kubernetes.io/auth-url': 'https://login.example.com' };
  expect(rulesBrokenBy(appWith({ tokenAuth: false, dashboardIngress: { host } }))).toEqual(['exposed-dashboard']);
  expect(rulesBrokenBy(appWith({ rayVersion: '2.46.0', dashboardIngress: { host } }))).toEqual(['exposed-dashboard']);
  expect(rulesBrokenBy(appWith({ tokenAuth: false, dashboardIngress: { host, annotations } }))).toEqual([]);
});

test('takes a patch', () => {
  const app = appWith({ dashboardIngress: { host, spec: { tls: [{ hosts: [host] }] } } });
  expect(objectsOf(app, 'Ingress')[0].spec.tls).toEqual([{ hosts: [host] }]);
});

test.each(['https://ray.example.com', 'ray.example.com:443', '10.0.0.1', ''])('refuses the host %j', (bad) => {
  expect(refusal(() => appWith({ dashboardIngress: { host: bad } })).issues[0]!.path).toEqual([
    'dashboardIngress',
    'host',
  ]);
});

test('follows a head Service that a patch renames', () => {
  const head = { spec: { headService: { metadata: { name: 'ray' } } } };
  const [{ spec }] = objectsOf(appWith({ head, dashboardIngress: { host } }), 'Ingress');
  expect(spec.rules[0].http.paths[0].backend.service.name).toBe('ray');
});
