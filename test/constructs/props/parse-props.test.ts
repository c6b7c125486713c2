import { App, Size } from 'cdk8s';
import { ConfigMap, Cpu } from 'cdk8s-plus-28';
import { z } from 'zod';
import { WorkerGroup } from '../../../src';
import { REFERENCE_KEY } from '../../../src/constructs/props/schemas';
import { workerGroupSchema } from '../../../src/constructs/ray/worker-group-props';
import { placeholder } from '../../../src/scheduling/model/unresolved';
import { rayCluster, refusal, specOf } from '../../support/constructs';

const refusedGroup = (props: any) => refusal(() => new WorkerGroup(rayCluster(), 'w', props));

test.each([
  [{ replica: 2 }, 'demo/w: `replica` is not a known prop\n  help: did you mean `replicas`?'],
  [{ replicas: { mni: 1, max: 2 } }, '`replicas.mni` is not a known prop\n  help: did you mean `min`?'],
  [{ replicas: { min: 1 } }, '`replicas.max` is required'],
  [{ replicas: '2' }, '`replicas` cannot be "2"\n  help: give a whole number, or `{ min, max }`'],
  [{ replicas: 1.5 }, '`replicas` cannot be 1.5\n  help: give a whole number'],
  [{ replicas: -1 }, '`replicas` cannot be -1\n  help: give at least 0'],
  [{ memory: '16GB' }, '`memory` cannot be "16GB"\n  help: give a quantity'],
  [{ cpu: -1 }, '`cpu` cannot be -1'],
  [{ cpu: NaN }, '`cpu` cannot be NaN'],
  [{ cpu: null }, '`cpu` cannot be null'],
  [{ pool: 'cpu' }, '`pool` cannot be "cpu"\n  help: give a `NodePool`'],
  [{ imagePullPolicy: 'always' }, 'did you mean `Always`?'],
  [{ memory: placeholder(1) }, '`memory` is not known until deployment, but is needed at synth'],
  [{ labels: JSON.parse('{"__proto__": "x"}') }, 'cdk8s cannot render this key'],
  [{ memory: 8 }, '`memory` cannot be 8\n  help: that is under 1Mi'],
  [{ memory: '512m' }, '`memory` cannot be "512m"\n  help: that is under 1Mi'],
  [{ spill: { size: 100 } }, '`spill.size` cannot be 100'],
  [{ cpu: '4Gi' }, 'that is a size of memory'],
  [{ cpu: Size.gibibytes(4) }, 'that is a size of memory'],
  [{ spill: true }, 'give an object with `size`'],
  [{ env: [{ name: 'A', value: 'b' }] }, '`env` cannot be a list'],
  [{ beforeStart: [['pip install x']] }, 'give each word its own entry'],
  [{ maxReplicas: 3 }, 'help: give `replicas: { min, max }`'],
  [{ resources: {} }, 'help: give `cpu`, `memory` and `gpus`'],
  [{ affinity: {} }, 'help: give it in `podTemplate: { spec }`'],
  [{ required: 'rack' }, 'help: give it in `topology`'],
  [null, 'the props argument cannot be null'],
])('%j is refused with its fix', (props, message) => {
  expect(refusedGroup(props).message.replace(/\n {2}--> .*/g, '')).toContain(message);
});

test('every fault is reported, with its path', () => {
  const { issues } = refusal(() => rayCluster(new App(), { rayVersion: '2.56', head: { cpus: 1, memroy: 1 } as any }));
  expect(issues.map(({ path }) => path)).toEqual([['rayVersion'], ['head', 'cpus'], ['head', 'memroy']]);
});

test('the value of a variable is never shown', () => {
  expect(refusedGroup({ env: { PIN: 123456 } }).message).not.toContain('123456');
});

test('an object of the wrong kind is refused', () => {
  const cluster = rayCluster();
  const map = new ConfigMap(cluster, 'map');
  expect(() => new WorkerGroup(cluster, 'w', { imagePullSecrets: [map] })).toThrow('give a Secret or its name');
});

test('quantities of every form render as strings', () => {
  const head = {
    cpu: Cpu.millis(500),
    memory: Size.gibibytes(8),
    ephemeralStorage: '1Gi',
    extendedResources: { 'a.io/b': 2 },
  };
  expect(specOf(rayCluster(new App(), { head })).headGroupSpec.template.spec.containers[0].resources.limits).toEqual({
    cpu: '500m',
    memory: '8Gi',
    'ephemeral-storage': '1Gi',
    'a.io/b': '2',
  });
});

test('a schema gives a JSON Schema in which references can be told', () => {
  expect(z.toJSONSchema(workerGroupSchema, { io: 'input', unrepresentable: 'any' })).toMatchObject({
    additionalProperties: false,
    properties: { pool: { [REFERENCE_KEY]: 'pool' }, labels: { additionalProperties: { type: 'string' } } },
  });
});
