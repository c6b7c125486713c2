import type { StackValidationPolicy } from '@pulumi/policy';
import { stackPolicy, type StackPolicyOptions } from '../../src/pulumi';

// What CrossGuard wraps props in. Its declarations leave these out.
const { unknownCheckingProxy, unknownObjectValue, unknownStringValue } = jest.requireActual('@pulumi/policy/proxy');

const clusterObjects = [
  {
    apiVersion: 'rayfit/v1',
    kind: 'NodePool',
    metadata: { name: 'cpu' },
    spec: { labels: { pool: 'cpu' }, allocatable: { cpu: 4, memory: '8Gi' } },
  },
];

function pod(nodeSelector: unknown, metadata: object = { name: 'web' }) {
  return { metadata, spec: { nodeSelector, containers: [{ name: 'web', image: 'web' }] } };
}

function violations(resources: { props: object; type?: string; provider?: string }[], options?: StackPolicyOptions) {
  const policy: StackValidationPolicy = stackPolicy({ clusterObjects, ...options });
  const found: string[] = [];
  const given = resources.map(({ props, type = 'kubernetes:core/v1:Pod', provider }, index) => ({
    type,
    urn: `urn${index}`,
    props: unknownCheckingProxy(props),
    provider: provider && { urn: provider },
  }));
  void policy.validateStack({ resources: given } as any, (text, urn) => found.push(`${urn} ${text.split(':')[0]}`));
  return found;
}

test("a fault in anyone's resource is reported on that resource", () => {
  const resources = [{ props: {}, type: 'aws:s3/bucket:Bucket' }, { props: pod({ pool: 'gpu' }) }];
  expect(violations(resources)).toEqual(['urn1 error[unmatched-selector]']);
  expect(violations([{ props: pod({ pool: 'cpu' }) }])).toEqual([]);
});

test('an unknown value is no fault, and hides no other', () => {
  const resources = [
    { props: pod({ pool: unknownStringValue }, { name: unknownStringValue }) },
    { props: pod(unknownObjectValue, { name: unknownStringValue }) },
    { props: { metadata: unknownObjectValue, spec: unknownObjectValue } },
    { props: pod({ pool: 'gpu' }) },
  ];
  expect(violations(resources)).toEqual(['urn3 error[unmatched-selector]']);
});

test('what was written is checked, not what operators made of it', () => {
  expect(violations([{ props: { ...pod({ pool: 'gpu' }), __inputs: pod({ pool: 'cpu' }) } }])).toEqual([]);
});

test('patches are left out, and each provider is a cluster of its own', () => {
  const props = pod({ pool: 'cpu' });
  const options = { rules: { 'duplicate-object': 'error' } } as const;
  expect(violations([{ props }, { props }], options)).toEqual(['urn1 error[duplicate-object]']);
  const apart = [{ props }, { props, provider: 'west' }, { props, type: 'kubernetes:core/v1:PodPatch' }];
  expect(violations(apart, options)).toEqual([]);
});

test('warnings take a policy of their own, which is advisory', () => {
  const resources = [{ props: pod({ pool: 'gpu' }) }];
  const rules = { 'unmatched-selector': 'warning' } as const;
  expect(violations(resources, { rules })).toEqual([]);
  expect(violations(resources, { rules, severity: 'warning' })).toEqual(['urn0 warning[unmatched-selector]']);
  expect([stackPolicy(), stackPolicy({ severity: 'warning' })]).toMatchObject([
    { name: 'rayfit-errors', enforcementLevel: 'mandatory' },
    { name: 'rayfit-warnings', enforcementLevel: 'advisory' },
  ]);
  expect(() => stackPolicy({ kuberayVerison: '1.5' } as any)).toThrow('kuberayVersion');
});
