import Ajv from 'ajv';
import { load } from 'js-yaml';
import { configSchema } from '../../projenrc/config-schema/schema';
import { CONFIG_EXAMPLES, configExample } from '../support/examples';

const schema = JSON.stringify(configSchema());
const validate = new Ajv({ strictTypes: false, inlineRefs: false, validateFormats: false }).compile(JSON.parse(schema));

test.each(CONFIG_EXAMPLES)('accepts the example %s', (name) => {
  expect(validate(load(configExample(name))) || validate.errors).toBe(true);
});

test.each([
  'name: demo',
  '{ name: a, kind: RayJob, entrypoint: [ls, -l], cluster: b }',
  '{ version: 1, name: a, workerGroups: [{ cpu: 500m }], env: { A: b }, options: { rules: { a: off } } }',
  'queues: [{ name: q, external: true }]',
])('accepts %s', (text) => {
  expect(validate(load(text)) || validate.errors).toBe(true);
});

test.each([
  '{}',
  'nmae: demo',
  '{ name: a, version: 2 }',
  '{ name: a, kind: Pod }',
  '{ name: a, entrypoint: ls }',
  '{ name: a, head: { memry: 1Gi } }',
  '{ name: a, head: { cpu: [] } }',
  '{ name: a, head: { pool: {} } }',
  '{ name: a, env: { A: 1 } }',
  '{ name: a, workerGroups: [{ replicas: { maxx: 1 } }] }',
  'workloads: [{ name: a, kind: RayJob, entrypiont: ls }]',
  'pools: [{ name: p, lables: {} }]',
  'queues: [{ name: q }]',
  'queues: [{ name: q, external: true, pools: [p] }]',
])('refuses %s', (text) => {
  expect(validate(load(text))).toBe(false);
});
