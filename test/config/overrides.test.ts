import { applyOverride, parseOverride } from '../../src/config/overrides';
import { faultsOf, render } from '../support/config';

const set = (root: unknown, text: string) => applyOverride(root, parseOverride(text)).root;

test.each([
  ['a.b[0].c=2', ['a', 'b', 0, 'c'], 2],
  ['labels."x.io/y=z"=yes', ['labels', 'x.io/y=z'], true],
  ["labels['x.io/y']='1'", ['labels', 'x.io/y'], '1'],
  ['a=', ['a'], ''],
  ['a=null', ['a'], null],
  ['a={ min: 0, max: 4 }', ['a'], { min: 0, max: 4 }],
  ['a=echo b: c # d=e', ['a'], 'echo b: c # d=e'],
])('reads %s', (text, path, value) => {
  expect(parseOverride(text)).toMatchObject({ path, value });
});

test.each(['a', '=1', 'a..b=1', '.a=1', 'a[=1', 'a[-1]=1', 'a["b"=1', 'a."b=1', 'a=[1', 'a\\.b=1'])(
  'refuses %s',
  (text) => {
    expect(() => parseOverride(text)).toThrow(/--set/);
  },
);

test('takes an entry by index or by name, adds one, and removes one', () => {
  const root = { list: [{ name: 'a' }, { name: 'b' }] };
  expect(set(root, 'list.b.n=1')).toEqual({ list: [{ name: 'a' }, { name: 'b', n: 1 }] });
  expect(set(root, 'list[2].name=c')).toEqual({ list: [...root.list, { name: 'c' }] });
  expect(set(root, 'list.a=null')).toEqual({ list: [{ name: 'b' }] });
  expect(() => set(root, 'list[2147483647].n=1')).toThrow('has 2 entries');
  expect(() => set(root, 'list.c.n=1')).toThrow('has no entry named `c`');
  expect(() => set(root, 'list.a.name.x=1')).toThrow('`list[0].name` is not a mapping');
});

test('`__proto__` is only a key', () => {
  expect(JSON.stringify(set({}, '__proto__.polluted=1'))).toBe('{"__proto__":{"polluted":1}}');
  expect(JSON.stringify(set({}, 'constructor.prototype.x=1'))).toBe('{"constructor":{"prototype":{"x":1}}}');
  expect({}).not.toHaveProperty('polluted');
});

test('changes one use of an anchor only', () => {
  const text = 'name: a\nworkerGroups: [{ name: p, replicas: &r { max: 2 } }, { name: q, replicas: *r }]';
  const groups = render(text, 'workerGroups.q.replicas.max=5').objects[0].spec.workerGroupSpecs;
  expect(groups).toMatchObject([{ maxReplicas: 2 }, { maxReplicas: 5 }]);
});

test('text stays as typed where text is meant, and null removes a variable', () => {
  const { objects } = render('name: a\nenv: { OLD: x }', 'pythonVersion=3.10', 'env.PIN=007', 'env.OLD=null');
  expect(objects[0].spec.headGroupSpec.template.spec.containers).toMatchObject([
    { image: 'rayproject/ray:2.56.0-py310', env: [{ name: 'PIN', value: '007' }] },
  ]);
});

test.each(['head.cpu=lots', 'haed.cpu=1', 'hed=null', 'workerGroups[0].replicas.min=1'])(
  'a fault in %s names the flag',
  (text) => {
    expect(faultsOf('name: a', text).map((fault) => fault.split(':')[0])).toEqual([`--set ${text.split('=')[0]}`]);
  },
);

test('a fault beside an override stays at its line', () => {
  expect(faultsOf('name: a\nhead: { cpu: lots }', 'head.memory=1Gi')).toEqual([expect.stringMatching(/^2: /)]);
});

test('a name in a section that the file lacks is told how to add an entry', () => {
  expect(() => set({ name: 'a' }, 'workerGroups.worker.replicas=3')).toThrow(
    expect.objectContaining({ help: expect.stringContaining('`[0]` adds an entry') }),
  );
});
