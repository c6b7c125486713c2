import { kueueObject, object, pool, rayCluster, rayService } from '../../src/scheduling/rules/examples';
import { rayfit, yaml } from '../support/cli';

const HOSTILE = 'a`<img src=x> @team [b](c)\n# d';
const files = {
  'old/a.yaml': yaml(rayCluster(), kueueObject('LocalQueue', 'q', { clusterQueue: 'a' })),
  'new/a.yaml': yaml(rayCluster({ workers: { group: { replicas: 3 } } })),
  'moved.yaml': yaml(kueueObject('LocalQueue', 'q', { clusterQueue: 'b' })),
  'rayfit.yaml': 'name: demo',
  'next.rayfit.yaml': 'name: demo\nrayVersion: 2.55.0',
  'misnamed.yaml': 'name: demo',
  'empty.yaml': '',
  'broken.yaml': 'a: [',
  'pools.yaml': yaml(pool('p')),
  'serve1.yaml': yaml(rayService()),
  'serve2.yaml': yaml(rayService({ workers: { limits: { cpu: '2' } } })),
  'hostile.yaml': yaml(object('a.io/v1', 'Thing', HOSTILE), rayCluster({ spec: { [HOSTILE]: 1 } })),
};

test.each([
  ['old old', 0, 'No changes (2 unchanged)'],
  ['old new', 0, 'in-place: group `workers` goes from 1 to 3 pods\n    spec.workerGroupSpecs[0].replicas: 1 -> 3'],
  ['old moved.yaml', 1, 'refused: the field is immutable'],
  ['empty.yaml new', 0, '1 created'],
  ['serve1.yaml serve2.yaml --with pools.yaml --format json', 0, '"room": "fits"'],
  ['old new --format markdown', 0, '  - `spec.workerGroupSpecs[0].replicas`: `1` -> `3`'],
  ['rayfit.yaml next.rayfit.yaml', 0, 'spec.rayVersion: 2.56.0 -> 2.55.0'],
  ['empty.yaml new --with new', 0, '1 created'],
  ['misnamed.yaml new', 2, 'has no `kind`'],
  ['old broken.yaml', 2, 'broken.yaml:'],
  ['old missing', 2, 'no such file'],
  ['- new', 2, 'the input is empty'],
  ['- -', 2, 'only once'],
  ['empty.yaml empty.yaml', 2, 'no Kubernetes object'],
])('diff %s', async (args, code, words) => {
  const result = await rayfit(`diff ${args}`, { files });
  expect(result).toMatchObject({ code, [code === 2 ? 'stderr' : 'stdout']: expect.stringContaining(words) });
});

test("users' text stays text in Markdown", async () => {
  const { stdout } = await rayfit('diff empty.yaml hostile.yaml --format markdown', { files });
  const outsideCode = stdout.replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, '');
  expect(stdout.match(/img src/g)?.length).toBeGreaterThan(1);
  expect(outsideCode).not.toMatch(/(?<!\\)[<[]|@|^# /m);
});
